/**
 * Circles in a periodic cell. `functional-equations` is the method of Kapanadze, Mishuris and Pesetskaya (2013), on any lattice;
 * `images` adds the chains of Cheng and Greengard wherever two circles are close. K G = k (G - 2 pi d / area), with d the dipole.
 */
import { Lattice } from '../../../geometry/cell/lattice.ts';
import type { Ball } from '../../../geometry/cell/packing.ts';
import type { CellStudy, Model, Probe, Vector } from '../../../model/model.ts';
import { quoted } from '../../../model/places.ts';
import { refuse } from '../../../model/refusal.ts';
import type { Complex, Forecast, Quantities, Run, StoredSolution } from '../../../model/results.ts';
import { largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import { complex, difference, modulus, product, quotient } from '../../../numerics/complex.ts';
import { identity, plus, scaled, times, type Rows } from '../../../numerics/small-matrix.ts';
import { withThreads, type Threads } from '../../../numerics/threads.ts';
import { length, ZERO } from '../../../numerics/vector.ts';
import { IN_A_HOLE } from '../../common/warnings.ts';
import type { MeshedModel, Method, Solution, SolvedFields } from '../../method.ts';
import { constituentFractions } from '../posing/fractions.ts';
import { gapsOf, touches, type Gap } from '../posing/gaps.ts';
import { directedMaterial, periodicObjection, refuseOverlap, roundObjection } from '../posing/objections.ts';
import { embedded, type Form } from '../posing/physics.ts';
import { poseCell, type CellProblem } from '../posing/problem.ts';
import { VOCABULARIES } from '../posing/vocabulary.ts';
import { isotropicPart } from '../results/classical.ts';
import { quantitiesOf } from '../results/ladder.ts';
import {
  localOutputs,
  meansUnder,
  readingOutputs,
  tensorOutputs,
  type LocalField,
  type Reading,
  type State,
} from '../results/outputs.ts';
import { cellPictures } from '../results/pictures.ts';
import { cellResult } from '../results/report.ts';
import { formOf, materialNumbers } from '../results/sampled-field.ts';
import { arrange, isPlain, type Filling } from './arrangement.ts';
import type { DiskField, Local } from './disk-field.ts';
import {
  checkCount,
  dipolesOf,
  diskCost,
  gapTable,
  laterProbe,
  MOST_DISKS,
  NARROW,
  refineDisks,
  restoreDisks,
  storeDisks,
  type Reader,
} from './refine.ts';
import type { DiskSolution } from './solve-disks.ts';

interface Saved {
  readonly form: Form;
  readonly vectors: readonly Vector[];
  readonly matrix: Complex;
  /** The number of the matrix's material, and for each disk those of its outer and its inner shell. */
  readonly background: number;
  readonly materials: readonly (readonly number[])[];
}

const ballsOf = ({ geometry }: CellProblem): Ball[] => geometry.particles.map(({ ball }) => ball!);
const narrowGaps = (problem: CellProblem, share: number): Gap[] => gapsOf(problem.geometry.lattice, ballsOf(problem), share);
const valueOf = ({ physics }: CellProblem, label: number): Complex => isotropicPart(physics, physics.media[label])[0];

function objection(model: Model, study: CellStudy): string | undefined {
  const directed = directedMaterial(
    [model.background, ...model.bodies.flatMap(({ material, coating }) => [material, coating?.material])],
    study,
  );
  const plain = roundObjection(model, 2, 'phantom-elements') ?? periodicObjection(study);
  return plain ?? (directed && `It needs isotropic materials, and ${quoted(directed.name)} is not. Use phantom-elements.`);
}

function fillingsOf(problem: CellProblem): Filling[] {
  const { makeup, geometry } = problem;
  const matrix = valueOf(problem, 0);
  return makeup.shells.map((all, disk) => {
    const [{ radius }, { resistance }] = [geometry.particles[disk].ball!, makeup.constituents[all[0].label]];
    const shells = all.slice(resistance ? 1 : 0);
    const [outer, inner] = shells.map(({ label }) => quotient(valueOf(problem, label), matrix));
    const ratio = inner ? 1 - (shells[1].inset - shells[0].inset) / radius : 0;
    const isCoated = ratio > 0 && modulus(outer) > 0;
    return {
      core: isCoated ? inner : outer,
      ...(isCoated && { coat: { conductivity: outer, ratio } }),
      ...(resistance && { resistance: (resistance * matrix.re) / radius }),
    };
  });
}

function pose(meshed: MeshedModel, study: CellStudy, hasChains: boolean): CellProblem {
  const problem = poseCell(meshed, study);
  const contact = narrowGaps(problem, 1e-6).find((gap) => touches(ballsOf(problem), gap));
  if (contact) refuseOverlap(problem, contact.first, contact.second, length(contact.shift) > 0);
  checkCount(study, problem.geometry.particles.length, 'phantom-elements');
  if (!problem.physics.media[0]) refuse(study.origin, 'This method needs a background that conducts. Use phantom-elements.');
  if (hasChains && problem.physics.isComplex)
    refuse(study.origin, 'The method images takes no lossy materials. Use functional-equations.');
  return problem;
}

function suits(meshed: MeshedModel, study: CellStudy, hasChains: boolean): boolean {
  const problem = poseCell(meshed, study);
  const [gaps, { physics, geometry }] = [narrowGaps(problem, NARROW), problem];
  if (geometry.particles.length > MOST_DISKS || !physics.media[0] || gaps.some((gap) => touches(ballsOf(problem), gap)))
    return false;
  const fillings = fillingsOf(problem);
  // Without chains, modes fall off as fast as the contrast of the two and the narrowness of the gap together let them.
  const needsChains = ({ first, second, width }: Gap): boolean => {
    const contrast = [first, second].reduce(
      (both, disk) => both * Math.abs((fillings[disk].core.re - 1) / (fillings[disk].core.re + 1)),
      1,
    );
    return (
      isPlain(fillings[first]) &&
      isPlain(fillings[second]) &&
      (contrast > 0.8 || width < 0.1 * NARROW * ballsOf(problem)[first].radius)
    );
  };
  return hasChains === (!physics.isComplex && gaps.some(needsChains));
}

function readingOf({ isComplex }: Form, matrix: Complex, { level, gradient, conductivity }: Local): Reading {
  const spread = (parts: readonly Complex[]): number[] => [
    ...parts.map(({ re }) => re),
    ...(isComplex ? parts.map(({ im }) => im) : []),
  ];
  return {
    level: spread([level]),
    gradient: spread(gradient),
    flux: spread(gradient.map((part) => product(product(matrix, conductivity), part))),
  };
}

/** Levels are taken from that at the origin. */
function readerOf(form: Form, matrix: Complex, field: DiskField): (point: Vector) => Reading & { local: Local } {
  const { level } = field.at(ZERO);
  return (point) => {
    const local = field.at(point);
    return { ...readingOf(form, matrix, { ...local, level: difference(local.level, level) }), local };
  };
}

function localField(problem: CellProblem, field: DiskField): LocalField {
  const [{ physics, geometry }, matrix] = [problem, valueOf(problem, 0)];
  return {
    at: readerOf(physics, matrix, field),
    over(body): State {
      const own = range(geometry.particles.length).filter((disk) => geometry.particles[disk].body === body);
      const [readings, areas] = [
        own.map((disk) => readingOf(physics, matrix, field.over(disk))),
        own.map((disk) => geometry.particles[disk].ball!.radius ** 2),
      ];
      const mean = (kind: 'gradient' | 'flux'): number[] =>
        range(physics.size).map(
          (index) => sumOf(own.keys(), (each) => areas[each] * readings[each][kind][index]) / sumOf(areas, Number),
        );
      return { gradient: mean('gradient'), flux: mean('flux') };
    },
  };
}

async function solveWith(name: string, problem: CellProblem, run: Run, threads: Threads): Promise<Solution> {
  const start = performance.now();
  const { study, physics, geometry, makeup } = problem;
  const fractions = await constituentFractions(problem, () => threads.breathe());
  const arrangement = arrange(ballsOf(problem), fillingsOf(problem), geometry.lattice, name === 'images');
  const tensorOf = (solution: DiskSolution): Rows => {
    const part = (index: number): Rows => scaled(dipolesOf(arrangement, solution, index), (-2 * Math.PI) / arrangement.tau!.im);
    const real = plus(identity(2), part(0));
    return times(physics.media[0]!, physics.isComplex ? embedded(real, part(1)) : real);
  };
  const reader: Reader = {
    gradientOf(solution) {
      const { gradient } = meansUnder(problem, tensorOf(solution));
      return range(2).map((axis) => complex(gradient[axis], gradient[2 + axis]));
    },
    outputsOf(solution, field) {
      const tensor = tensorOf(solution);
      return [
        ...tensorOutputs(problem, fractions, tensor),
        ...localOutputs(problem, meansUnder(problem, tensor), localField(problem, field)),
      ];
    },
  };
  const refined = await refineDisks(arrangement, study, physics.isComplex, reader, run, threads);
  const [{ unit }, numbers] = [VOCABULARIES[study.type].level!, materialNumbers(problem)];
  const loadWords = study.load ? '' : ', under a unit mean gradient along x';
  const tables = arrangement.hasChains
    ? gapTable(refined.field, ballsOf(problem), narrowGaps(problem, 0.1), (disk) => problem.nameOf(disk), unit, loadWords)
    : [];
  const materials = makeup.shells.map((shells) =>
    shells.filter(({ label }) => !makeup.constituents[label].resistance).map(({ label }) => numbers[label]),
  );
  const saved: Saved = {
    form: formOf(physics),
    vectors: geometry.lattice.vectors,
    matrix: valueOf(problem, 0),
    background: numbers[0],
    materials,
  };
  return {
    result: cellResult(problem, fractions, { ...refined, method: name, tables }, start),
    stored: storeDisks(name, refined, saved),
  };
}

function open(stored: StoredSolution): SolvedFields {
  const { more, fields, quick } = restoreDisks<Saved>(stored);
  const { form, vectors, matrix, background, materials } = more;
  const materialAt = ({ disk, isInCoat }: Local): number =>
    disk === undefined ? background : materials[disk].at(isInCoat || !quick.arrangement.disks[disk].coat ? 0 : -1)!;
  const [look, longest] = [readerOf(form, matrix, quick), largestOf(vectors, length)];
  const steps = vectors.map((vector) => Math.ceil(((materials.length > 20 ? 320 : 180) * length(vector)) / longest));
  return {
    ...cellPictures(form, new Lattice(vectors), steps, (point) => {
      const reading = look(point);
      return { material: materialAt(reading.local), reading };
    }),
    async probe({ name, at, origin }: Probe): Promise<Quantities> {
      const readings = fields.map((field) => readerOf(form, matrix, field)(at));
      if (materialAt(readings[0].local) === 0) refuse(origin, IN_A_HOLE);
      return quantitiesOf(laterProbe(readings.map((reading) => readingOutputs(form, name, reading, 0))));
    },
  };
}

function diskMethod(name: string): Method<CellStudy> {
  const hasChains = name === 'images';
  return {
    name,
    options: ['modes', 'refine'],
    objection,
    suits: (meshed, study) => suits(meshed, study, hasChains),
    isNeeded: () => true,
    forecast(meshed, study): Forecast {
      const problem = pose(meshed, study, hasChains);
      return diskCost(problem.geometry.particles.length, hasChains ? narrowGaps(problem, NARROW).length : 0, study);
    },
    solve: (meshed, study, run) => withThreads(run, (threads) => solveWith(name, pose(meshed, study, hasChains), run, threads)),
    open,
  };
}

export const [functionalEquations, images] = ['functional-equations', 'images'].map(diskMethod);
