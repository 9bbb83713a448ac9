/** One step of a wall: its data at the nodes, its solution, its error, and the fields that it leaves. */
import { VOID } from '../../../geometry/boundary-mesh.ts';
import { clamp, largestOf, leastOf, range, sumOf } from '../../../numerics/arrays.ts';
import { solveChain, type Law, type Link } from './chain.ts';
import { Clock, radauRule, type Span } from './clock.ts';
import { areaAt, spread } from './kernel.ts';
import { StepRules } from './lags.ts';
import { LayerStep, type LayerData, type Trace } from './layer-step.ts';
import { pathThrough, positionAt, type Path } from './paths.ts';
import { carriedEdges, evenEdges, fitted, type Profile } from './profile.ts';
import { FIRST_PANELS, type Start } from './start.ts';
import { faceUnder, lawAt, layerAt, opensConductor, spanOf, type Wall } from './wall.ts';

export interface Resolution {
  /** The nodes of each step. */
  readonly order: number;
  /** Of each step and each profile, against the range of temperature. */
  readonly accuracy: number;
  readonly lagNodes?: number;
}

/** A layer's temperature, and the x at which it begins, kinks and ends. */
export interface Field {
  readonly profile: Profile;
  readonly marks: readonly number[];
}

interface PlacedHeater {
  readonly path: Path;
  readonly powers: readonly number[];
  /** It lies on a face, or else in a layer, or in neither. */
  readonly face: number;
  readonly layer: number;
}

/**
 * Of a profile, from that of its step. Two runs may have the same panels, and so the same misfit, which no difference shows.
 * The next step smooths that away, but a value or a slope that is read from the profile has all of it.
 */
export const fitAccuracy = (accuracy: number, isRead: boolean): number =>
  Math.min(accuracy / 20, isRead ? Math.max(1e-12, accuracy / 5000) : 1);

/** No step is so long that anything moves more than this many diffusion lengths. */
const MOST_TRAVEL = 20;

export class WallStep {
  readonly wall: Wall;
  readonly clock: Clock;
  readonly rules: StepRules;
  /** Of the faces, at each node. */
  readonly places: readonly (readonly number[])[];
  readonly paths: readonly Path[];
  readonly heaters: readonly PlacedHeater[];
  readonly layers: readonly LayerStep[];
  /** For each layer, of its two ends. */
  readonly traces: readonly (readonly (Trace | undefined)[])[];
  private readonly before: readonly Field[];
  private readonly accuracy: number;
  private readonly fields = new Map<number, (x: number) => number>();

  /** `steady` keeps the profiles of sources that never change. */
  constructor(
    wall: Wall,
    start: Start,
    { order, accuracy, lagNodes }: Resolution,
    before: readonly Field[],
    span: Span,
    steady: Map<number, Profile>,
  ) {
    const clock = new Clock(span, radauRule(order));
    [this.wall, this.clock, this.before, this.accuracy] = [wall, clock, before, accuracy];
    const opening = span.from > 0 ? span.origin + span.from : span.origin && clock.timeOf(0);
    const pathOf = (base: number, places: readonly number[]): Path =>
      pathThrough(
        clock,
        base,
        places.map((x) => x - base),
      );
    const sampled = clock.times.map((t) => wall.facesAt(t));
    this.paths = wall.facesAt(opening).map((base, face) =>
      pathOf(
        base,
        sampled.map((places) => places[face]),
      ),
    );
    this.places = clock.elapsed.map((elapsed) => this.paths.map((path) => positionAt(path, elapsed)));
    this.heaters = wall.heaters.map(({ at, powerAt }) => {
      const places = clock.times.map((t) => at(t));
      const [face, ...others] = places.map((x, node) => faceUnder(wall, x, this.places[node]));
      const isOnFace = face >= 0 && face !== wall.centre && others.every((other) => other === face);
      const layer = isOnFace ? VOID : layerAt({ layers: wall.layers, slack: 0 }, places[order >> 1], this.places[order >> 1]);
      return { path: pathOf(at(opening), places), powers: clock.times.map((t) => powerAt(t)), face: isOnFace ? face : -1, layer };
    });
    const diffusivities = wall.layers.map(({ thermal }) => thermal.diffusivity);
    const paths = [...this.paths, ...this.heaters.map(({ path }) => path)];
    const travel = largestOf(paths, (path) =>
      largestOf(clock.elapsed, (elapsed) => Math.abs(path.speed(elapsed)) * Math.sqrt(elapsed / span.to)),
    );
    const radius = wall.power > 0 ? leastOf(paths, (path) => Math.min(path.base, positionAt(path, span.to)) || Infinity) : Infinity;
    this.rules = new StepRules(clock, {
      accuracy: clamp((1e-3 * accuracy) / wall.contrast, 1e-15, 1e-7),
      quickest: Math.min(radius ** 2, this.isBored(0) ? 3e4 * this.bore ** 2 : Infinity) / largestOf(diffusivities, Number),
      peclet: travel ** 2 / leastOf(diffusivities, Number),
      lagNodes,
    });
    this.layers = wall.layers.map((_, layer) => new LayerStep(this.dataOf(layer, start, steady), this.rules));
    const links = range(this.paths.length).flatMap((face) => this.linkAt(face, start.reference) ?? []);
    this.traces = solveChain(this.layers, links, span.to - span.from);
  }

  private linkAt(face: number, reference: number): Link | undefined {
    const { wall, clock, places } = this;
    if (face === wall.centre || opensConductor(wall, face - 1)) return undefined;
    const upper = opensConductor(wall, face) ? face + 1 : face;
    const laws = clock.times.map((t, node): Law => {
      const law = lawAt(wall, face, places[node][face], t, reference, this.heatingOf(face, node));
      if (upper === face || law.type !== 'open') return law;
      const narrowing = (places[node][face] / places[node][upper]) ** wall.power;
      return { type: 'joint', resistance: 0, heating: law.flux + this.heatingOf(upper, node) / narrowing, narrowing };
    });
    const [{ back }, { front }] = [wall.meshed.mesh.faces[face], wall.meshed.mesh.faces[upper]];
    return { sides: [back === VOID ? undefined : back, front === VOID ? undefined : front], laws };
  }

  /** The power per area of the heaters on a face. */
  heatingOf(face: number, node: number): number {
    const power = sumOf(this.heaters, (heater) => (heater.face === face ? heater.powers[node] : 0));
    return power && power / areaAt(this.wall.power, this.places[node][face]);
  }

  /** Whether a source at the centre makes its field infinite there. */
  isBored(layer: number): boolean {
    return (
      this.wall.power > 0 &&
      this.heaters.some((each) => each.layer === layer && each.path.base === 0 && !each.path.moves && each.powers.some(Boolean))
    );
  }

  private dataOf(layer: number, start: Start, steady: Map<number, Profile>): LayerData {
    const { wall, clock } = this;
    const [{ thermal, faces, sources }, { profile }] = [wall.layers[layer], this.before[layer]];
    const [even, uneven] = [false, true].map((isUneven) => sources.filter(({ variesInSpace }) => variesInSpace === isUneven));
    const isSteady =
      !uneven.some(({ variesInTime }) => variesInTime) && !wall.meshed.model.bodies.some(({ shape }) => shape.motion);
    let edges: number[] | undefined;
    const sourceAt = (elapsed: number): Profile => {
      if (steady.has(layer)) return steady.get(layer)!;
      const [t, span] = [
        clock.timeOf(elapsed),
        spanOf(
          wall,
          layer,
          this.paths.map((path) => positionAt(path, elapsed)),
        ),
      ];
      const fit = { accuracy: Math.max(1e-14, 0.01 * this.accuracy), narrowest: 0.01 * this.accuracy * (span[1] - span[0]) };
      const valueAt = (x: number): number => sumOf(uneven, (source) => source.at(x, 0, 0, t));
      const rough = fitted(
        valueAt,
        edges ? carriedEdges(edges, [edges[0], edges.at(-1)!], span) : evenEdges(...span, FIRST_PANELS),
        fit,
      );
      edges = rough.coarseEdges(0.1 * fit.accuracy * largestOf(rough.values, Math.abs), []);
      if (isSteady) steady.set(layer, fitted(valueAt, edges, fit));
      return steady.get(layer) ?? rough;
    };
    const pathOf = (face: number | undefined): Path | undefined =>
      face === undefined || face === wall.centre ? undefined : this.paths[face];
    return {
      thermal,
      power: wall.power,
      ends: [pathOf(faces[0]), pathOf(faces[1])],
      start: [profile, ...start.beyond[layer]],
      base: profile.at((profile.from + profile.to) / 2),
      heaters: this.heaters.filter((heater) => heater.layer === layer),
      ...(even.length > 0 && { evenSource: clock.times.map((t) => sumOf(even, (source) => source.at(0, 0, 0, t))) }),
      ...(uneven.length > 0 && { sourceAt }),
    };
  }

  temperatureAt(layer: number, node: number, x: number): number {
    const key = layer * this.clock.order + node;
    if (!this.fields.has(key)) this.fields.set(key, this.layers[layer].fieldAt(node, this.traces[layer]));
    return this.fields.get(key)!(x);
  }

  /** The radius down to which the infinite field of a source at the centre is followed. */
  private get bore(): number {
    const probes = leastOf(this.wall.study.probes, ({ at: [x] }) => (x > 0 ? x / 2 : Infinity));
    return Math.min(probes, Math.min(1e-6, 0.01 * Math.sqrt(this.accuracy)) * this.reachOf(0));
  }

  private reachOf(layer: number): number {
    const [from, to] = spanOf(this.wall, layer, this.places.at(-1)!);
    return Math.min(to - from, Math.sqrt(this.wall.layers[layer].thermal.diffusivity * (this.clock.to - this.clock.from)));
  }

  /** Where the layer's field begins, kinks and ends when the step is over. */
  marksOf(layer: number): number[] {
    const [from, to] = spanOf(this.wall, layer, this.places.at(-1)!);
    const gap = 1e-11 * Math.max(Math.abs(from), Math.abs(to));
    const kinks = this.layers[layer].data
      .heaters!.map(({ path }) => positionAt(path, this.clock.to))
      .filter((x) => x > from + gap && x < to - gap);
    return [this.isBored(layer) ? this.bore : from, ...new Set(kinks.toSorted((a, b) => a - b)), to];
  }

  /** Temperatures that show the range of the step: on faces, on heaters, and inside layers with a source. */
  samples(): number[] {
    const last = this.clock.order - 1;
    return this.layers.flatMap(({ data }, layer) => {
      const marks = this.marksOf(layer);
      const inner = this.isBored(layer) ? [this.reachOf(layer), ...marks.slice(1, -1)] : marks.slice(1, -1);
      const source = data.sourceAt?.(this.clock.to);
      const places = [
        ...inner,
        ...(data.evenSource ? [(marks[0] + marks.at(-1)!) / 2] : []),
        ...(source ? fewOf(source.edges) : []),
      ];
      return [
        ...this.traces[layer].flatMap((trace) => [...(trace?.temperatures ?? [])]),
        ...places.map((x) => this.temperatureAt(layer, last, x)),
      ];
    });
  }

  /** What its polynomials leave unresolved, in kelvin. `scale` is the range of temperature. */
  errorAgainst(scale: number): number {
    const { clock, wall } = this;
    const duration = clock.to - clock.from;
    if (this.rules.plan.peclet * duration > MOST_TRAVEL ** 2) return Infinity;
    return largestOf(this.layers.entries(), ([layer, { data, levels }]) => {
      const { conductivity, capacity, diffusivity } = data.thermal;
      const reach = this.reachOf(layer);
      const wander = (path: Path): number =>
        path.moves ? (scale * clock.levelTail(clock.elapsed.map((each) => path.offset(each)))) / reach : 0;
      const sources = data.sourceAt && clock.elapsed.map((elapsed) => data.sourceAt!(elapsed));
      const felt = (x: number): number[] => sources!.map((source) => spread(wall.power, source, 0, x, diffusivity * duration));
      return Math.max(
        largestOf(this.traces[layer], (trace) =>
          trace ? Math.max(clock.levelTail(trace.temperatures), (clock.rateTail(trace.fluxes) * reach) / conductivity) : 0,
        ),
        largestOf(data.ends, (path) => (path ? wander(path) : 0)),
        largestOf(
          data.heaters!,
          ({ path, powers }) =>
            wander(path) + (clock.rateTail(powers) * reach) / (conductivity * areaAt(wall.power, Math.max(path.base, reach))),
        ),
        clock.levelTail(levels),
        sources && sources[0] !== sources[1]
          ? largestOf(fewOf(sources.at(-1)!.edges), (x) => (clock.levelTail(felt(x)) * duration) / capacity)
          : 0,
      );
    });
  }

  /** The fields when the step is over. `isRead` where results are taken from them. */
  after(scale: number, isRead = false): Field[] {
    return this.before.map(({ profile, marks: before }, layer) => {
      const [marks, accuracy] = [this.marksOf(layer), fitAccuracy(this.accuracy, isRead)];
      const edges = carriedEdges(profile.coarseEdges((accuracy * scale) / 8, before), before, marks);
      const fit = {
        accuracy,
        scale,
        narrowest: Math.min(1e-3 * this.reachOf(layer), (this.wall.power > 0 && marks.find((x) => x > 0)! / 4) || Infinity),
      };
      return { marks, profile: fitted((x) => this.temperatureAt(layer, this.clock.order - 1, x), edges, fit) };
    });
  }
}

const FEW = 12;

/** Up to about `FEW` places among and between these edges. */
function fewOf(edges: Float64Array): number[] {
  const places = [...edges].flatMap((x, index) => (index > 0 ? [(edges[index - 1] + x) / 2, x] : [x]));
  return places.filter((_, index) => index % Math.ceil(places.length / FEW) === 0);
}
