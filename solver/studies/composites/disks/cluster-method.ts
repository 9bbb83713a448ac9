/** The method of images (Cheng and Greengard) for circles in an unbounded background under an applied gradient. */
import { VOID } from '../../../geometry/boundary-mesh.ts';
import { ballOf, particlesOf, type Ball } from '../../../geometry/cell/packing.ts';
import { pointAt } from '../../../model/datasets.ts';
import { labelOf } from '../../../model/format.ts';
import type { ConductionStudy, Material, Model, Probe } from '../../../model/model.ts';
import { askedPeaks } from '../../../model/outputs/keys.ts';
import { quoted } from '../../../model/places.ts';
import { refuse } from '../../../model/refusal.ts';
import { STUDY_PROPERTIES } from '../../../model/resolve/materials.ts';
import type { PointField, Quantities, Run, StoredSolution, SurfaceDataset } from '../../../model/results.ts';
import { largestOf, range } from '../../../numerics/arrays.ts';
import { complex, modulus } from '../../../numerics/complex.ts';
import { withThreads, type Threads } from '../../../numerics/threads.ts';
import { distance, dot, length, ZERO } from '../../../numerics/vector.ts';
import { IN_A_HOLE } from '../../common/warnings.ts';
import type { MeshedModel, Method, Solution, SolvedFields } from '../../method.ts';
import { resistancesOf } from '../posing/constituents.ts';
import { gapsOf, touches, type Gap } from '../posing/gaps.ts';
import { directedMaterial, roundObjection } from '../posing/objections.ts';
import { quantitiesOf, resultOf } from '../results/ladder.ts';
import { asOne, type Output } from '../results/outputs.ts';
import { arrange, roomyLattice } from './arrangement.ts';
import { probeOutputs, Rims, type Cluster } from './cluster-outputs.ts';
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
} from './refine.ts';
import type { DiskSolution } from './solve-disks.ts';

const NAME = 'images';
const CLUSTER = 'images of a cluster';
const RIM_STEPS = 180;

interface Circle extends Ball {
  readonly body: number;
  readonly name: string;
}

/** Undefined where it varies with position. */
function valueOf(material: Material | undefined, { type }: ConductionStudy): number | undefined {
  const property = material?.properties[STUDY_PROPERTIES[type][0]];
  return property ? ('constant' in property ? property : property[0][0]).constant : 0;
}

function objection(model: Model, study: ConductionStudy): string | undefined {
  const materials = [model.background, ...model.bodies.map(({ material }) => material)];
  const uneven = directedMaterial(materials, study) ?? materials.find((material) => valueOf(material, study) === undefined);
  const isPassive =
    study.sources.length + study.terminals.length === 0 &&
    study.conditions.every(({ type }) => type === 'contact-resistance' || type === 'insulated');
  const plain = roundObjection(model, 2, 'boundary-elements');
  if (plain) return plain;
  if (uneven) return `It needs uniform, isotropic materials, and ${quoted(uneven.name)} is not one. Use boundary-elements.`;
  return isPassive && study.appliedGradient
    ? undefined
    : 'It takes an "appliedGradient", with no sources, terminals or conditions but contact resistance. Use boundary-elements.';
}

function circlesOf({ model, files }: MeshedModel): Circle[] {
  return model.bodies.flatMap(({ shape, name }, body) =>
    particlesOf(shape, 2, files).map((particle, index) => ({
      ...ballOf(particle.shape)!,
      body,
      name: `${shape.type === 'packing' ? `particle ${index + 1} of ` : ''}${quoted(name)}`,
    })),
  );
}

const narrowGaps = (circles: readonly Circle[], share: number): Gap[] => gapsOf(roomyLattice(circles), circles, share);

function pose(meshed: MeshedModel, study: ConductionStudy): Circle[] {
  const [circles, { bodies }] = [circlesOf(meshed), meshed.model];
  checkCount(study, circles.length, 'boundary-elements');
  const contact = narrowGaps(circles, 1e-6).find((gap) => touches(circles, gap));
  if (contact) {
    const [first, second] = [circles[contact.first], circles[contact.second]];
    refuse(
      bodies[second.body].origin,
      `This method needs separate circles, but ${first.name} and ${second.name} touch or overlap. Leave a gap, or use boundary-elements.`,
    );
  }
  for (const { at, origin } of study.probes) {
    if (circles.some(({ center, radius, body }) => !bodies[body].material && distance(at, center) < (1 - 1e-9) * radius))
      refuse(origin, IN_A_HOLE);
  }
  return circles;
}

async function solveWith(meshed: MeshedModel, study: ConductionStudy, run: Run, threads: Threads): Promise<Solution> {
  const start = performance.now();
  const [circles, { model, mesh, boundaryFaces }, gradient] = [pose(meshed, study), meshed, study.appliedGradient!];
  const [matrix, resistances] = [valueOf(model.background, study)!, resistancesOf(meshed, study.conditions)];
  const fillings = circles.map(({ body, radius }) => ({
    core: complex(valueOf(model.bodies[body].material, study)! / matrix),
    ...(resistances.get(body) && { resistance: (resistances.get(body)! * matrix) / radius }),
  }));
  const arrangement = arrange(circles, fillings, undefined, true);
  const offset = (study.farValue ?? 0) + dot(gradient, [arrangement.origin.re, arrangement.origin.im, 0]);
  const span =
    2 *
    length(gradient) *
    largestOf(
      circles,
      ({ center, radius }) => radius + Math.hypot(center[0] - arrangement.origin.re, center[1] - arrangement.origin.im),
    );
  const cluster: Cluster = {
    type: study.type,
    balls: circles.map(({ center, radius }) => ({ center, radius })),
    matrix,
    offset,
    span: span || 1,
  };
  const disksOn = (faces: readonly number[]): number[] =>
    range(circles.length).filter((disk) =>
      faces.some(
        (face) =>
          mesh.faces[face].bodies.includes(circles[disk].body) &&
          [0, 1].every(
            (axis) =>
              mesh.faces[face].box.min[axis] < circles[disk].center[axis] &&
              circles[disk].center[axis] < mesh.faces[face].box.max[axis],
          ),
      ),
    );
  // In a narrow gap a peak needs many more modes than all else.
  const [isRoomy, asked] = [narrowGaps(circles, 0.01).length === 0, askedPeaks(study)];
  function outputsOf(solution: DiskSolution, field: DiskField): Output[] {
    const [rims, all] = [new Rims(cluster, field), range(circles.length)];
    const numbers = dipolesOf(arrangement, solution, 0).flatMap((row) =>
      row.map((entry) => entry * modulus(arrangement.frame) ** 2),
    );
    const bodies = study.bodyResults
      ? model.bodies.flatMap(({ name, material }, body) =>
          material
            ? rims.bodyOutputs(
                name,
                all.filter((disk) => circles[disk].body === body),
                'inside',
              )
            : [],
        )
      : [];
    return [
      {
        section: 'values',
        name: '',
        key: 'dipoleTensor',
        unit: 'm^2',
        numbers,
        spell: (parts) => [parts.slice(0, 2), parts.slice(2)],
        scale: largestOf(numbers, Math.abs),
      },
      ...(study.type === 'steady-heat'
        ? [{ section: 'values', name: '', key: 'heatBalance', unit: 'W/m', numbers: [0], spell: asOne, scale: 1 } as const]
        : []),
      ...study.probes.flatMap(({ name, at }) => probeOutputs(cluster, name, field.at(at))),
      ...[...boundaryFaces].flatMap(([name, faces]) =>
        disksOn(faces).length > 0 ? rims.boundaryOutputs(name, disksOn(faces), isRoomy || asked.has(name)) : [],
      ),
      ...bodies,
      ...(study.bodyResults ? rims.bodyOutputs('background', all, 'outside') : []),
    ];
  }
  const refined = await refineDisks(
    arrangement,
    study,
    false,
    { gradientOf: () => [complex(gradient[0]), complex(gradient[1])], outputsOf },
    run,
    threads,
  );
  const tables = gapTable(
    refined.field,
    circles,
    narrowGaps(circles, 0.1),
    (disk) => circles[disk].name,
    study.type === 'steady-heat' ? 'K' : 'V',
    '',
  );
  return {
    result: resultOf({ ...refined, method: NAME, tables }, study.tolerance, start),
    stored: storeDisks(CLUSTER, refined, cluster),
  };
}

/** The background is region 0, and each circle that is no hole the region after its own index. */
function open(stored: StoredSolution): SolvedFields {
  const { more: cluster, fields, quick } = restoreDisks<Cluster>(stored);
  const isHole = (disk: number): boolean => quick.arrangement.disks[disk].core.re === 0;
  function fieldsOf(locals: readonly Local[]): PointField[] {
    const outputs = locals.map((local) => probeOutputs(cluster, '', local));
    return probeOutputs(cluster, '', quick.at(ZERO)).map(({ key, unit, numbers }, index) => {
      const components = numbers.length === 1 ? 1 : 3;
      const values = new Float64Array(components * locals.length);
      outputs.forEach((own, point) => values.set(own[index].numbers, components * point));
      return { name: key, label: labelOf(key), unit, components, values };
    });
  }
  function surface(): SurfaceDataset {
    const cells = range(cluster.balls.length * RIM_STEPS);
    const diskOf = (cell: number): number => Math.floor(cell / RIM_STEPS);
    const points = Float64Array.from(
      cells.flatMap((cell) => {
        const [{ center, radius }, angle] = [cluster.balls[diskOf(cell)], (2 * Math.PI * cell) / RIM_STEPS];
        return [center[0] + radius * Math.cos(angle), center[1] + radius * Math.sin(angle), 0];
      }),
    );
    return {
      points,
      cornersPerCell: 2,
      cells: Uint32Array.from(cells.flatMap((cell) => [cell, RIM_STEPS * diskOf(cell) + ((cell + 1) % RIM_STEPS)])),
      fields: fieldsOf(cells.map((cell) => quick.at(pointAt(points, cell), 'outside'))),
      faces: Uint32Array.from(cells, diskOf),
      frontRegions: new Int32Array(cells.length),
      backRegions: Int32Array.from(cells, (cell) => (isHole(diskOf(cell)) ? VOID : 1 + diskOf(cell))),
      unboundedRegion: 0,
    };
  }
  return {
    surface,
    sample: async (points, regions) =>
      fieldsOf(Array.from(regions, (region, index) => quick.at(pointAt(points, index), region === 0 ? 'outside' : 'inside'))),
    async probe({ name, at, origin }: Probe): Promise<Quantities> {
      const locals = fields.map((field) => field.at(at));
      if (locals[0].disk !== undefined && isHole(locals[0].disk)) refuse(origin, IN_A_HOLE);
      return quantitiesOf(laterProbe(locals.map((local) => probeOutputs(cluster, name, local))));
    },
  };
}

export const clusterImages: Method<ConductionStudy> = {
  name: NAME,
  storedAs: CLUSTER,
  options: ['modes', 'refine'],
  objection,
  suits(meshed, { conditions }) {
    // Conditions may take part of a rim, or vary along it, which only boundary elements can follow.
    if (conditions.length > 0) return false;
    const circles = circlesOf(meshed);
    const gaps = narrowGaps(circles, NARROW);
    return circles.length <= MOST_DISKS && gaps.length > 0 && !gaps.some((gap) => touches(circles, gap));
  },
  isNeeded: () => true,
  forecast(meshed, study) {
    const circles = pose(meshed, study);
    return diskCost(circles.length, narrowGaps(circles, NARROW).length, study);
  },
  solve: (meshed, study, run) => withThreads(run, (threads) => solveWith(meshed, study, run, threads)),
  open,
};
