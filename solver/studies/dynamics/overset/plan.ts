/** From a study to the grids that it is run on, and what each would cost. */
import { pointAt } from '../../../model/datasets.ts';
import type { ElastodynamicStudy } from '../../../model/dynamics.ts';
import { formatPoint } from '../../../model/format.ts';
import { refuse } from '../../../model/refusal.ts';
import { clamp, largestOf, sumOf } from '../../../numerics/arrays.ts';
import { boxCenter, distance } from '../../../numerics/vector.ts';
import { memoryLimit } from '../../memory.ts';
import { mediumOf } from '../common/media.ts';
import type { WaveProblem } from '../common/problem.ts';
import type { Domain } from './domain/domain.ts';
import { Faces } from './domain/faces.ts';
import { domainOf, materialOf } from './domain/recognise.ts';
import { layGrid } from './grids/lay.ts';
import { TooLarge, type Needs } from './grids/line.ts';
import { Orphan, type Grid } from './grids/overlap.ts';
import { CUT_OUT, strideOf, type Patch } from './grids/patch.ts';
import { Incident } from './incident.ts';
import { ARENA_BYTES } from './marching/arena.ts';
import { Clock } from './marching/clock.ts';
import { bytesPerNode, type Physics } from './marching/fields.ts';
import type { Setting } from './marching/stepper.ts';
import { stationsOf } from './outputs/reflection.ts';
import { coreOf, surveyOf, type Survey } from './survey.ts';

export type Problem = WaveProblem<ElastodynamicStudy>;

/** The time step times the grid's highest frequency over pi. The limit is 0.45 without the filter, and above 0.5 with it. */
const COURANT = 0.47;
/** The most cells, of the length that the waves need, that the fastest wave crosses in a step and between two looks. */
const [STEP_CELLS, LOOK_CELLS] = [0.25, 0.75];
/**
 * The fewest cells across a patch. Short lines gain a little energy at free ends, which tells after many crossings of a cell.
 * The thesis's fringe of three layers does so too, so it serves only in short runs in 3D, where a fourth costs most.
 */
const [FEWEST, FEWEST_IF_LONG, LONG_RUN] = [15, 23, 2000];
/** In unknowns times steps. A first grid that would take more starts coarser, as the formulas may overstate what the waves need. */
const FIRST_WORK = 2e7;
/** The most that a phase advances in a cell of the first grid: of any formula, and of the slowest wave at the loads' frequency. */
const [COARSEST_PHASE, COARSEST_WAVE] = [0.9, 2.5];

export interface Laid {
  readonly grid: Grid;
  readonly spacing: number;
  readonly unknowns: number;
  readonly bytes: number;
  /** An estimate, from the distances between some nodes. */
  readonly steps: number;
}

function roughPace({ axes, points, shares }: Patch): number {
  const strides = axes.map((_, axis) => strideOf(axes, axis));
  let largest = 0;
  for (let node = 0; node < shares.length; node += shares.length > 5000 ? 11 : 1) {
    if (shares[node] === CUT_OUT) continue;
    const squares = axes.map(({ count }, axis) => {
      const other = node + strides[axis] * (Math.floor(node / strides[axis]) % count > 0 ? -1 : 1);
      return count > 1 ? distance(pointAt(points, node), pointAt(points, other)) ** -2 : 0;
    });
    largest = Math.max(
      largest,
      sumOf(squares, (square) => square),
    );
  }
  return Math.sqrt(largest);
}

export class Plan {
  readonly problem: Problem;
  readonly setting: Setting;
  readonly domain: Domain;
  readonly survey: Survey;
  /** The spacing that the formulas suggest for the first grid. */
  readonly suggested: number;
  /** That of the coarsest grid, whose maps all finer ones keep. */
  private coarsest: number;
  private readonly size: number;
  private readonly phase: number;
  private readonly mostNodes: number;
  /** Of the overlaps, where the usual ones leave a node without a donor. */
  private widening = 1;
  private last: Laid | undefined;

  /** Refuses a study that cannot be gridded. */
  constructor(problem: Problem) {
    const { meshed, study, end, width } = (this.problem = problem);
    const { model, mesh } = meshed;
    const [material, faces, { dimension }] = [materialOf(meshed), new Faces(problem), model];
    for (const source of study.sources) {
      if (source.type === 'body-force' && source.body !== undefined && mesh.regions.some(({ body }) => body !== source.body))
        refuse(
          source.origin,
          'A force on one body alone jumps at its edge, which waves cannot be gridded for. Take out "body", and shape the force by a smooth formula.',
        );
    }
    stationsOf(study);
    const [medium, isSound] = [mediumOf(material, study), study.wave === 'acoustic'];
    const physics: Physics = {
      dimension,
      components: isSound ? 1 : dimension,
      width,
      medium,
      isForced: study.sources.some(({ type }) => type === 'body-force'),
      hasFlow: isSound && !model.background && (study.initialVelocity ?? []).every(({ constant }) => constant === 0),
    };
    this.setting = { study, physics, faces, incident: Incident.of(study, medium, dimension) };
    this.mostNodes = Math.min(ARENA_BYTES, memoryLimit() / 2) / bytesPerNode(physics);
    const middle = model.background && medium.at(...(study.probes[0]?.at ?? boxCenter(mesh.box)));
    const reach = middle ? end * Math.sqrt((middle.lame + 2 * middle.shear) / middle.density) : 0;
    const core = model.background && coreOf(study, mesh.faces.length > 0 ? mesh.box : undefined, dimension, reach);
    this.domain = domainOf(problem, faces, core);
    const box = core ?? mesh.box;
    this.size = largestOf([0, 1, 2], (axis) => box.max[axis] - box.min[axis]);
    this.phase = Math.min(COARSEST_PHASE, 1.5 * (8 * study.tolerance) ** 0.2);
    const pilot = this.gridOf(
      { spacing: this.size / FEWEST, dataSpacings: [], fewest: FEWEST, reach: 0, layerGrowth: 0.5, fringe: 3 },
      1,
      this.mostNodes,
    );
    this.widening = 1;
    if (typeof pilot === 'string')
      refuse(
        study.origin,
        `This study cannot be solved, as ${pilot}. Widen its narrowest gaps and sharpest bends, or make the model smaller.`,
      );
    const { slowest, frequency, wavenumbers } = (this.survey = surveyOf(study, material, medium, pilot.patches, faces, box));
    const [inSpace, inTime] = [Math.hypot(...wavenumbers), frequency / slowest];
    this.suggested = Math.min(this.size / FEWEST, this.phase / Math.max(inSpace, inTime));
    this.coarsest = study.settings.gridSpacings?.[0] ?? this.suggested;
    const limit = study.settings.gridSpacings ? 0 : Math.min(this.size / FEWEST, COARSEST_PHASE / inSpace, COARSEST_WAVE / inTime);
    while (this.coarsest < limit) {
      const laid = this.lay(this.coarsest, Math.min(this.mostNodes, FIRST_WORK / 200));
      if (typeof laid !== 'string' && laid.unknowns * laid.steps < FIRST_WORK) break;
      this.restart(Math.min(limit, 1.3 * this.coarsest));
    }
  }

  get firstSpacing(): number {
    return this.coarsest;
  }

  /** Makes this the coarsest grid. */
  restart(spacing: number): void {
    [this.coarsest, this.last] = [spacing, undefined];
  }

  private gridOf(needs: Omit<Needs, 'overlap'>, refinement: number, mostNodes: number): Grid | string {
    for (;;) {
      try {
        return layGrid(this.domain, { ...needs, overlap: this.widening * (5 + 1.5 * needs.fringe) }, refinement, mostNodes);
      } catch (error) {
        if (error instanceof TooLarge) return 'the grid that it needs would not fit in memory';
        if (!(error instanceof Orphan)) throw error;
        if (this.widening > 2)
          return `its patches cannot be made to overlap near ${formatPoint(error.point, this.problem.meshed.model.dimension)}`;
        this.widening *= 1.12;
      }
    }
  }

  private get needs(): Omit<Needs, 'overlap'> {
    const [{ study, end, meshed }, { fastest, wavenumbers, dataVary, materialVaries }] = [this.problem, this.survey];
    const { min, max } = meshed.mesh.box;
    const thinnest =
      1 /
      largestOf(wavenumbers.keys(), (axis) =>
        study.periodic.includes(axis) || meshed.model.background ? 0 : 1 / (max[axis] - min[axis]),
      );
    const dataSpacings = wavenumbers.map((wavenumber, axis) =>
      materialVaries[axis]
        ? undefined
        : dataVary[axis]
          ? Math.min(this.phase / wavenumber, (max[axis] - min[axis]) / 10)
          : Infinity,
    );
    const crossings = fastest * end * Math.max(FEWEST / thinnest, 1 / this.coarsest);
    return {
      spacing: this.coarsest,
      dataSpacings: dataSpacings.map((spacing) => (study.settings.gridSpacings && spacing !== Infinity ? undefined : spacing)),
      fewest: (fastest * end * FEWEST) / thinnest > LONG_RUN ? FEWEST_IF_LONG : FEWEST,
      // Ten times as far as an echo could come from: the last cells are huge, and several must lie beyond that.
      reach: 5 * fastest * end,
      layerGrowth: clamp(0.42 + 0.08 * Math.log10(study.tolerance / 1e-3), 0.2, 0.52),
      fringe: wavenumbers.length > 2 && crossings < LONG_RUN / 4 ? 3 : 4,
    };
  }

  /** `pace` is the grid's highest frequency over pi. */
  clockOf(spacing: number, pace: number): Clock {
    const { fastest, frequency } = this.survey;
    const step = Math.min(COURANT / pace, (STEP_CELLS * spacing) / fastest);
    return new Clock(
      this.problem.end,
      step,
      Math.min(16 * step, (LOOK_CELLS * spacing) / fastest, (0.6 * spacing) / this.coarsest / frequency),
    );
  }

  /** A grid no coarser than the coarsest, or the obstacle to it, to follow "as". */
  lay(spacing: number, mostNodes = this.mostNodes): Laid | string {
    if (this.last?.spacing === spacing) return this.last;
    const grid = this.gridOf(this.needs, this.coarsest / spacing, mostNodes);
    if (typeof grid === 'string') return grid;
    const { physics } = this.setting;
    const live = sumOf(grid.patches, ({ shares }) => shares.reduce((count, share) => count + Number(share !== CUT_OUT), 0));
    const bytes = bytesPerNode(physics) * sumOf(grid.patches, ({ shares }) => shares.length);
    const steps = this.clockOf(spacing, this.survey.fastest * largestOf(grid.patches, roughPace)).last + 1;
    return (this.last = { grid, spacing, unknowns: physics.components * live, bytes, steps });
  }
}
