/**
 * The field at a probe. A point value changes sign as it converges, so its levels may agree by luck: its steps are the
 * largest over a few points nearby.
 */
import type { Goal } from '../../../boundary/adaptivity/goal.ts';
import { shareAtSingularity } from '../../../boundary/adaptivity/levels.ts';
import { type Frame, sizeOf, transform } from '../../../boundary/basis/patch.ts';
import { orthonormalAt, type ReferencePoint } from '../../../boundary/basis/reference.ts';
import { jacobianTail } from '../../../boundary/basis/surface-rule.ts';
import { evaluateInterior } from '../../../boundary/fields/interior.ts';
import {
  exponentAtCorner,
  type FieldSide,
  type LayerField,
  traceRounding,
  valuesOnSide,
} from '../../../boundary/fields/layer-field.ts';
import type { Location } from '../../../boundary/fields/location.ts';
import { IDENTITY, scaleFrame, type ValueAndGradient } from '../../../boundary/fields/particular.ts';
import { errorAtTip } from '../../../boundary/fields/tips.ts';
import { FINEST } from '../../../boundary/space.ts';
import { spaceDimensionOf } from '../../../geometry/boundary-mesh.ts';
import type { Vector } from '../../../model/model.ts';
import { largestOf } from '../../../numerics/arrays.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { between, dot, length, scale, ZERO } from '../../../numerics/vector.ts';
import { type Component, estimateFrom, withTipError } from '../../common/boundary/measurement.ts';
import { justInside, seamShare, type Site, sitesFor, standOff } from '../../common/boundary/sites.ts';
import type { VectorName, Vocabulary } from '../../common/conduction-words.ts';
import { checkProbe, sensitivityOf, temperatureIn, trueField } from '../nonlinear/reading.ts';
import type { Measurement } from './measurement.ts';

/** What is needed to report from a field, fresh or reopened. */
export interface Readout {
  readonly field: LayerField;
  readonly vocabulary: Vocabulary;
  /** Metres in a scaled length. */
  readonly unit: number;
  /** That of the model's strongest singularity. */
  readonly leastExponent: number;
}

/** Takes a scaled gradient in a region to the named vector, in SI. It is symmetric. */
export function mapTo({ sign, isFlux }: VectorName, { field, unit }: Readout, region: number): Frame {
  return isFlux
    ? scaleFrame(field.regions[region].tensor, sign / unit ** (spaceDimensionOf(field) - 1))
    : scaleFrame(IDENTITY, sign / unit);
}

/** What the trace's rounding does to a vector at this distance from a side. In a good conductor that may be much. */
export function vectorRounding(field: LayerField, side: FieldSide, distance: number, map: Frame): number {
  const reach = Math.max(distance, sizeOf(field.cells[side.cell].patch).width / (1 + Math.max(...side.degrees)) ** 2);
  return (traceRounding(side) * largestOf(map, length)) / reach;
}

interface Reading {
  readonly site: Site;
  readonly levels: readonly ValueAndGradient[];
}

/** Adds a multiple of the value, and the gradient along a vector, at a site. */
export function addSite(goal: Goal, field: LayerField, site: Site, ofValue: number, ofGradient: Vector): void {
  if ('position' in site) return goal.addInterior(site.position, site.region, ofValue, ofGradient);
  const { side, point } = site;
  goal.surfaceCells.add(side.cell);
  if (ofValue) goal.addTrace(side, orthonormalAt(field.cells[side.cell].patch.shape, side.degrees, point), ofValue);
  else goal.addInterior(justInside(field, side, point, 0.01), side.region, 0, ofGradient);
}

async function read(field: LayerField, sites: readonly Site[], digits: number, threads: Threads): Promise<Reading[]> {
  const interior = await evaluateInterior(
    field,
    sites.filter((site) => 'position' in site),
    0,
    digits,
    threads,
  );
  let next = 0;
  return sites.map((site) => ({
    site,
    levels: 'position' in site ? interior[next++] : valuesOnSide(field, site.side, site.point),
  }));
}

function blend(from: readonly ValueAndGradient[], to: readonly ValueAndGradient[], fraction: number): ValueAndGradient[] {
  return from.map(({ value, gradient }, level) => ({
    value: value + fraction * (to[level].value - value),
    gradient: between(gradient, to[level].gradient, fraction),
  }));
}

export async function measureProbes(
  readout: Readout,
  probes: readonly { readonly name: string; readonly location: Location<FieldSide> }[],
  digits: number,
  threads: Threads,
): Promise<Measurement[]> {
  const { field, vocabulary } = readout;
  const sites = probes.map(({ location }) => sitesFor(field, location));
  const all = await read(field, sites.flat(), digits, threads);
  let start = 0;
  return probes.flatMap(({ name, location }, index): Measurement[] => {
    const readings = all.slice(start, (start += sites[index].length));
    const { foot, isOnSharpFeature, region } = location;
    const depth = standOff(field, location);
    if (depth > 0)
      readings[0] = {
        site: foot,
        levels: blend(valuesOnSide(field, foot.side, foot.point), readings[0].levels, foot.distance / depth),
      };
    // Marking works on simplified geometry, which a point very near the surface may lie outside of.
    const isShallow = foot.distance <= 0.02 * sizeOf(field.cells[foot.side.cell].patch).width;
    const siteOf = ({ site }: Reading): Site => (isShallow && 'position' in site ? foot : site);
    const exponent = isOnSharpFeature ? exponentAtCorner(field, foot.side, readout.leastExponent) : readout.leastExponent;
    const leastShare = shareAtSingularity(exponent, isOnSharpFeature);
    const own = readings[0].levels[FINEST];
    const [{ slope }, sensitivity] = [temperatureIn(field, region, own.value), sensitivityOf(field, region, own.value)];
    checkProbe(field, region, name, readings[0].levels);
    const ofValue = readings.map((reading): Component<Goal> => ({
      levels: reading.levels.map(({ value }) => temperatureIn(field, region, value).value),
      addTo: (goal, weight) => addSite(goal, field, siteOf(reading), slope * weight, ZERO),
    }));
    const { key, unit } = vocabulary.level;
    const vectors = (isOnSharpFeature ? [] : vocabulary.vectors).map((vector): Measurement => {
      const plain = mapTo(vector, readout, region);
      // A flux is the same in Kirchhoff's variable.
      const map = vector.isFlux ? plain : scaleFrame(plain, slope);
      const gradientOf = (each: ValueAndGradient): Vector => (vector.isFlux ? each : trueField(field, region, each)).gradient;
      const components = readings.flatMap((reading) =>
        plain.slice(0, field.dimension).map((row, axis): Component<Goal> => ({
          levels: reading.levels.map((each) => dot(row, gradientOf(each))),
          addTo: (goal, weight) => addSite(goal, field, siteOf(reading), 0, scale(map[axis], weight)),
        })),
      );
      const estimate = estimateFrom(transform(map, own.gradient).slice(0, field.dimension), components, leastShare);
      const rounding =
        vectorRounding(field, foot.side, foot.distance, map) + seamShare(field, location) * length(transform(map, own.gradient));
      const unseen = isShallow
        ? jacobianTail(field.cells[foot.side.cell].patch, foot.side.degrees) * length(transform(map, own.gradient))
        : 0;
      return {
        ...estimate,
        error: estimate.error + unseen,
        rounding,
        sensitivity: vector.isFlux ? 1 : sensitivity,
        place: ['probes', name, vector.key],
        unit: vector.unit,
        kind: vector.isFlux ? 'flux' : 'gradient',
      };
    });
    const value = location.isOnSurface ? valuesOnSide(field, foot.side, foot.point)[FINEST].value : own.value;
    const traceAt = (point: ReferencePoint): number => valuesOnSide(field, foot.side, point)[FINEST].value;
    const ofTip = isShallow ? slope * errorAtTip(field.cells[foot.side.cell], traceAt) : 0;
    return [
      {
        ...withTipError(estimateFrom(temperatureIn(field, region, value).value, ofValue, leastShare), foot.side.cell, ofTip),
        sensitivity,
        place: ['probes', name, key],
        unit,
        kind: 'level',
      },
      ...vectors,
    ];
  });
}
