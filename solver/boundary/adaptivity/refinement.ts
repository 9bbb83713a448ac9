/** Chooses, for each cell and direction that carries too much error, between another layer, a higher degree and halving. */
import { clamp, range, sumOf } from '../../numerics/arrays.ts';
import { sizeOf } from '../basis/patch.ts';
import { CORNERS, degreesFor, QUADRILATERAL, SEGMENT } from '../basis/reference.ts';
import { bisect, edgesToHalve } from '../mesh/bisection.ts';
import { type Cell, type CellMesh, edgeKeyOf, endsOfEdge, type Feature, STRONG_EXPONENT } from '../mesh/cell-mesh.ts';
import { grade, GRADING_RATIO } from '../mesh/grading.ts';
import type { Indicators } from './indicators.ts';
import { BEST_CONTRACTION } from './levels.ts';

/** Below this exponent a feature may hold back a high degree, as r log r does. */
const WEAK_EXPONENT = 1.1;
/** About what one more degree divides a smooth cell's error by. */
const GAIN_A_DEGREE = 7;
/** Where the top degree alone carries more than this share, the field is not yet resolved, and halving does better. */
const SLOW_DECAY = 0.4;

/** In a cusp, cells of length h lie h^2 apart, and integrating them takes 1 / h boxes. */
const THINNEST_IN_CUSP = 1e-3;

const RULES = {
  2: {
    mostDegree: 12,
    degreeBeforeLayers: 5,
    degreeBeforeHalving: 5,
    mostSteps: 4,
    mostLayers: 12,
    mostGain: 1e3,
    thinnest: 1e-30,
  },
  3: { mostDegree: 6, degreeBeforeLayers: 4, degreeBeforeHalving: 4, mostSteps: 2, mostLayers: 2, mostGain: 30, thinnest: 1e-9 },
};

/** The level down to which the larger indicators must be brought, so that their sum falls by the gain. */
function thresholdFor(indicators: Float64Array, gain: number): number {
  const sorted = indicators.toSorted();
  const allowed = sumOf(sorted, (value) => value) / gain;
  let below = 0;
  for (let index = 0; index < sorted.length; below += sorted[index++]) {
    // A refined cell ends up somewhat below the threshold.
    const threshold = (allowed - below) / (0.4 * (sorted.length - index));
    if (threshold < sorted[index]) return Math.max(threshold, sorted[index - 1] ?? 0);
  }
  return 0.99 * sorted[sorted.length - 1];
}

class Plan {
  readonly degrees = new Map<Cell, [number, number]>();
  readonly halvedEdges = new Set<number>();
  readonly lineLayers = new Map<Feature, number>();
  readonly pointLayers = new Map<number, number>();
  private readonly mesh: CellMesh;
  private readonly linesAt = new Map<number, Feature>();
  /** Where a face stands squarely on the ground it runs on into its image. Thin cells there would only spoil its gradient. */
  private readonly squareFeet = new Set<Feature>();

  constructor(mesh: CellMesh) {
    this.mesh = mesh;
    for (const [key, line] of mesh.lines) {
      if (Math.abs(line.exponent - 1) < 1e-6 && endsOfEdge(key).every((vertex) => mesh.ground?.vertices.has(vertex)))
        this.squareFeet.add(line);
      for (const vertex of endsOfEdge(key))
        if (line.exponent < (this.linesAt.get(vertex)?.exponent ?? Infinity)) this.linesAt.set(vertex, line);
    }
  }

  /** `excess` is the indicator over the threshold. */
  improve(cell: Cell, axis: number, excess: number, isResolved: boolean): void {
    const rules = RULES[this.mesh.dimension];
    const { shape } = cell.patch;
    const degree = cell.degrees[axis];
    const lineOn = (edge: number): Feature[] => [this.mesh.lines.get(edgeKeyOf(cell, edge)) ?? []].flat();
    const own = range(shape).flatMap(lineOn);
    const across = shape === QUADRILATERAL ? [1 - axis, 3 - axis].flatMap(lineOn) : own;
    const corners = cell.vertices.filter((vertex) => this.mesh.corners.has(vertex));
    const touched = cell.vertices
      .flatMap((vertex) => (corners.includes(vertex) ? [] : (this.linesAt.get(vertex) ?? [])))
      .filter((line) => !own.includes(line));
    const stepsFor = (gain: number, most: number): number => clamp(Math.ceil(Math.log(excess) / Math.log(gain)), 1, most);
    const addLayers = <Key>(
      layers: Map<Key, number>,
      keys: readonly Key[],
      featureOf: (key: Key) => Feature,
      below: number,
    ): boolean => {
      const roomFor = ({ isCusp }: Feature): number =>
        Math.floor(Math.log((isCusp ? THINNEST_IN_CUSP : rules.thinnest) / sizeOf(cell.patch).width) / Math.log(GRADING_RATIO));
      const chosen = keys.filter((key) => featureOf(key).exponent < below && roomFor(featureOf(key)) > 0);
      for (const key of chosen) {
        const feature = featureOf(key);
        const count = stepsFor(GRADING_RATIO ** (-2 * feature.exponent), Math.min(rules.mostLayers, roomFor(feature)));
        layers.set(key, Math.max(layers.get(key) ?? 0, count));
      }
      return chosen.length > 0;
    };
    const gradeLines = (lines: readonly Feature[], below: number): boolean =>
      addLayers(this.lineLayers, lines, (line) => line, below);
    const gradeCorners = (below: number): boolean =>
      addLayers(this.pointLayers, corners, (vertex) => this.mesh.corners.get(vertex)!, below);
    const tips = corners.filter((vertex) => this.mesh.corners.get(vertex)!.tipExponent !== undefined);
    // No degree helps a value at a tip.
    if (!isResolved && addLayers(this.pointLayers, tips, (vertex) => this.mesh.corners.get(vertex)!, Infinity)) return;
    if (gradeLines(across, STRONG_EXPONENT)) return;
    if ((shape === SEGMENT || degree > 2) && (gradeCorners(STRONG_EXPONENT) || gradeLines(touched, STRONG_EXPONENT))) return;
    // A weak singularity, or a boundary layer at an edge, shows as slow decay.
    const isLayerDue = degree >= rules.degreeBeforeLayers || (!isResolved && excess > GAIN_A_DEGREE);
    const weak = isResolved ? WEAK_EXPONENT : Infinity;
    if (
      isLayerDue &&
      (gradeLines(
        across.filter((line) => (line.isSharp || line.isRough) && !this.squareFeet.has(line)),
        weak,
      ) ||
        gradeCorners(shape === SEGMENT ? weak : WEAK_EXPONENT))
    )
      return;
    if (degree >= rules.mostDegree || (degree >= rules.degreeBeforeHalving && !isResolved && !cell.isFreshlyHalved)) {
      for (const edge of edgesToHalve(cell, [axis])) this.halvedEdges.add(edge);
      return;
    }
    const isSingular = [...corners.map((vertex) => this.mesh.corners.get(vertex)!), ...touched].some(
      ({ exponent }) => exponent < STRONG_EXPONENT,
    );
    const degrees = this.degrees.get(cell) ?? [cell.degrees[0], cell.degrees[1]];
    degrees[axis] = Math.min(rules.mostDegree, degree + (isSingular ? 1 : stepsFor(GAIN_A_DEGREE, rules.mostSteps)));
    this.degrees.set(cell, degrees);
  }
}

/** A mesh on which the indicated error should be smaller by the gain, or by as much as one pass can safely aim for. */
export function refine(mesh: CellMesh, { coarse, middle }: Indicators, gain: number): CellMesh {
  const rules = RULES[mesh.dimension];
  // Each cell counts as it does in a reported error: for little where its own levels close in quickly.
  const shares = coarse.map((whole, place) => Math.max(BEST_CONTRACTION * whole, Math.min(whole, 1.5 * middle[place])));
  const threshold = thresholdFor(shares, Math.min(gain, rules.mostGain));
  const plan = new Plan(mesh);
  shares.forEach((share, place) => {
    if (share > threshold)
      plan.improve(mesh.cells[place >> 1], place & 1, share / threshold, middle[place] < SLOW_DECAY * coarse[place]);
  });
  const cells = mesh.cells.map((cell, index) => {
    const { shape } = cell.patch;
    const degrees = plan.degrees.get(cell);
    return {
      ...cell,
      isFreshlyHalved: cell.isFreshlyHalved && !degrees,
      degrees: degrees ? degreesFor(shape, ...degrees) : cell.degrees,
      lineage: { cell: index, corners: CORNERS[shape] },
    };
  });
  let refined = bisect({ ...mesh, cells }, plan.halvedEdges);
  for (let done = 0; done < rules.mostLayers; done++) {
    const lines = new Set([...plan.lineLayers].filter(([, layers]) => layers > done).map(([line]) => line));
    const points = new Map(
      [...plan.pointLayers].filter(([, layers]) => layers > done).map(([vertex, layers]) => [vertex, layers - done]),
    );
    refined = grade(refined, lines, points);
  }
  return refined;
}
