/** The cells before any solve: they follow the regions' shapes, the formulas, and the skin of whatever scatters thickly. */
import { quoted } from '../../model/places.ts';
import { refuse } from '../../model/refusal.ts';
import { largestOf, range, sumOf } from '../../numerics/arrays.ts';
import { countOf, inFrame, MOST_DEGREE } from './cells/basis.ts';
import type { Fit, Fits } from './cells/fits.ts';
import { type Axis, centerOf, depthOf, divide, type Frame, halve, leavesOf, longerAxis, type Part } from './cells/partition.ts';
import { KINDS, type Problem } from './problem.ts';

export type Fitter = (part: Part) => Fits;

/** The matrix is dense. */
export const MOST_UNKNOWNS = 6000;
/** With more cells that scatter than this, their polynomials have degree 2. */
const MOST_FIRST_CELLS = 220;
const MOST_CELLS_FOR_FORMULAS = 200;
/** Of scattering, across the model. Beyond it rounding swamps the little that a cell passes on. */
const MOST_THICKNESS = 1e5;
/** Polynomials see a skin of one free path in a cell that is no deeper than about this many. */
export const SEEN_DEPTH = 10;

export const scatters = ({ regions }: Problem, { region }: Part): boolean => regions[region].scattering.constant !== 0;

export const attenuationOf = ({ absorption, scattering }: Fits): number => absorption.mean + scattering.mean;

/** The share of any result that each cell's fits may cost, by way of the source and of the coefficients. */
export function misfitsOf(leaves: readonly Part[], fits: readonly Fits[]): { sources: number[]; depths: number[]; total: number } {
  const power = sumOf(fits.entries(), ([cell, { source }]) => leaves[cell].area * (source.mean + source.misfit));
  // What a projection misses has no mean and no low moments, so that it acts far less than its size.
  const sources = leaves.map((part, cell) => power && (0.1 * part.area * fits[cell].source.misfit) / power);
  const depths = leaves.map((part, cell) => {
    const { absorption, scattering } = fits[cell];
    const width = Math.min(2 * Math.max(...part.frame.reaches), 4 * Math.min(...part.frame.reaches));
    const path = Math.min(width * (1 + scattering.mean * width), 1 / absorption.mean);
    return 0.1 * (scattering.misfit * Math.min(width, 1 / scattering.mean) + absorption.misfit * path);
  });
  return { sources, depths, total: sumOf(sources, Number) + largestOf(depths, Number) };
}

/** The axis with clearly the greater weight, or else the longer one. */
export const axisBy = (part: Part, [first, second]: readonly number[]): Axis =>
  first > 2 * second ? 0 : second > 2 * first ? 1 : longerAxis(part);

export function halveForFit(part: Part, { roughness }: Fit): void {
  const [axis, { reaches }] = [axisBy(part, roughness), part.frame];
  halve(part, reaches[1 - axis] > 1000 * reaches[axis] ? longerAxis(part) : axis);
}

export const isDivisible = ({ frame }: Part): boolean => Math.max(...frame.reaches) > 1e-9;

function followFormulas(parts: readonly Part[], fit: Fitter, tolerance: number): void {
  const most = parts.length + MOST_CELLS_FOR_FORMULAS;
  for (let leaves = leavesOf(parts); leaves.length < most; leaves = leavesOf(parts)) {
    const { sources, depths, total } = misfitsOf(leaves, leaves.map(fit));
    if (total <= 0.15 * tolerance) return;
    const urges = leaves.map((part, cell) => (isDivisible(part) ? Math.max(3 * sources[cell], depths[cell]) : 0));
    const least = 0.3 * largestOf(urges, Number);
    if (!least) return;
    const chosen = range(leaves.length).filter((cell) => urges[cell] >= least);
    for (const cell of chosen.slice(0, most - leaves.length)) {
      const fits = fit(leaves[cell]);
      const coefficient = fits.absorption.misfit > fits.scattering.misfit ? fits.absorption : fits.scattering;
      halveForFit(leaves[cell], 3 * sources[cell] > depths[cell] ? fits.source : coefficient);
    }
  }
}

/** Halves, again and again, each part for which this holds. */
export function halveWhile(parts: readonly Part[], isTooLarge: (part: Part) => boolean): void {
  for (const part of leavesOf(parts)) if (isTooLarge(part)) halveWhile(halve(part), isTooLarge);
}

/** Light falls off as 1 / r from a small lamp, which no cell shows that is far larger than its distance. */
function gradeToLamps(problem: Problem, parts: readonly Part[], fit: Fitter): void {
  const leaves = leavesOf(parts);
  const powerOf = (part: Part): number => part.area * fit(part).source.mean;
  const least = 0.05 * sumOf(leaves, powerOf);
  const lamps = leaves.filter((part) => powerOf(part) > least).map(({ frame }) => frame);
  halveWhile(parts, (part) => {
    const { reaches } = part.frame;
    const gapTo = (lamp: Frame): number =>
      Math.hypot(...inFrame(part.frame, ...centerOf(lamp)).map((place, axis) => Math.max(0, Math.abs(place) - 1) * reaches[axis]));
    return scatters(problem, part) && lamps.some((lamp) => Math.max(...reaches) > 8 * (gapTo(lamp) + Math.max(...lamp.reaches)));
  });
}

function layerSkins(problem: Problem, parts: readonly Part[], fit: Fitter): void {
  for (let round = 0; round < 12; round++) {
    const leaves = leavesOf(parts).filter((part) => scatters(problem, part));
    const deep = leaves.filter(
      (part) => fit(part).scattering.mean > 0 && attenuationOf(fit(part)) * depthOf(part).depth > 3 * SEEN_DEPTH,
    );
    if (deep.length === 0 || leaves.length + deep.length > 60) return;
    for (const part of deep) divide(part, depthOf(part).axis);
  }
}

/** Divides the parts further, and gives the degree of the field on them. */
export function prepareCells(problem: Problem, parts: readonly Part[], fit: Fitter, tolerance: number): number {
  const { study, regions, bodies } = problem;
  const scattering = (): Part[] => leavesOf(parts).filter((part) => scatters(problem, part));
  const mostCells = MOST_UNKNOWNS / countOf(2);
  const checkCount = (): void => {
    if (scattering().length <= mostCells) return;
    refuse(
      study.origin,
      `The regions that scatter need ${scattering().length} cells, which is past the limit of ${mostCells}. Replace a cloud of small bodies by one body with their mean coefficients.`,
    );
  };
  halveWhile(parts, (part) => {
    const isPlain = !scatters(problem, part) && KINDS.every((kind) => regions[part.region][kind].constant !== undefined);
    return Math.max(...part.frame.reaches) > (isPlain ? 0.3 : 0.26);
  });
  followFormulas(parts, fit, tolerance);
  const thickest = scattering().find((part) => fit(part).scattering.most > MOST_THICKNESS);
  if (thickest) {
    const most = Number((MOST_THICKNESS / problem.outline.size).toPrecision(3));
    refuse(
      study.origin,
      `The scatteringCoefficient in ${quoted(bodies[regions[thickest.region].body])} is past the limit of ${most} 1/m, at which the model is ${MOST_THICKNESS} free paths across. Check its units. Light that is scattered so often diffuses, as in a steady-heat study.`,
    );
  }
  gradeToLamps(problem, parts, fit);
  checkCount();
  layerSkins(problem, parts, fit);
  return scattering().length > MOST_FIRST_CELLS ? 2 : MOST_DEGREE;
}
