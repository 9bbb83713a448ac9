/**
 * Lamb waves in a free plate of thickness 2 h. With A^2 = (w / cL)^2 - k^2 and B^2 = (w / cT)^2 - k^2, Rayleigh and Lamb's equation is
 * tan(B h) / tan(A h) = -(4 A B k^2 / (k^2 - B^2)^2)^p, where p is 1 for symmetric modes and -1 for antisymmetric ones.
 */
import type { ResultTable } from '../../../../model/results.ts';
import { range } from '../../../../numerics/arrays.ts';
import { findSwitch } from '../../../../numerics/roots.ts';
import { boxOf } from '../../../../numerics/vector.ts';
import type { Domain } from '../domain/domain.ts';
import type { Plan } from '../plan.ts';

/** A plate is at least this many times as wide as it is thick. */
const SLENDERNESS = 3;
const [MODES, POINTS, SCAN] = [3, 20, 600];
/** In radians of a shear wave across half the plate: the table ends here at the latest. */
const HIGHEST = 15;

const cosine = (squared: number): number => (squared > 0 ? Math.cos(Math.sqrt(squared)) : Math.cosh(Math.sqrt(-squared)));
const sineOver = (squared: number): number =>
  squared === 0 ? 1 : (squared > 0 ? Math.sin(Math.sqrt(squared)) : Math.sinh(Math.sqrt(-squared))) / Math.sqrt(Math.abs(squared));

/** The lowest frequencies w h / cT below `highest`, at the wavenumber k h. `ratio` is cT / cL. */
export function lambFrequencies(wavenumber: number, ratio: number, isSymmetric: boolean, highest: number): number[] {
  const isPositive = (frequency: number): boolean => {
    const [squared, a, b] = [wavenumber ** 2, (frequency * ratio) ** 2 - wavenumber ** 2, frequency ** 2 - wavenumber ** 2];
    const [first, second] = isSymmetric ? [a, b] : [b, a];
    return (squared - b) ** 2 * cosine(first) * sineOver(second) + 4 * squared * first * sineOver(first) * cosine(second) > 0;
  };
  const lowest = 0.2 * wavenumber * Math.min(1, wavenumber);
  const scanned = (step: number): number => lowest + (highest - lowest) * (step / SCAN) ** 2;
  return range(highest > lowest ? SCAN : 0).flatMap((step) => {
    const [low, high] = [scanned(step), scanned(step + 1)];
    const isAsLow = (frequency: number): boolean => isPositive(frequency) === isPositive(low);
    return isAsLow(high) ? [] : [findSwitch(isAsLow, low, high)];
  });
}

/** Undefined unless the domain is flat, with two free faces. */
function thicknessOf({ core: { block, rim, ring, dimension }, sweep }: Domain): number | undefined {
  const outer = block ?? (rim && boxOf(rim.samples));
  const extents = range(dimension).map((axis) => ({
    length: outer ? outer.max[axis] - outer.min[axis] : ring!.radii[1] - ring!.radii[0],
    sides: (block && !block.top && sweep?.type !== 'revolved' && block.sides[axis]) || [],
  }));
  if (sweep?.type === 'extruded') extents.push({ length: sweep.length, sides: sweep.sides });
  const isWide = (other: (typeof extents)[number], length: number): boolean =>
    other.length >= SLENDERNESS * length || other.sides.includes('periodic') || other.sides.includes('absorbing');
  return extents.find(
    (own) => own.sides.join() === 'free,free' && extents.every((other) => other === own || isWide(other, own.length)),
  )?.length;
}

/** The dispersion curves of a uniform plate, up to twice the frequency of the study's loads. */
export function lambTables({ domain, survey, setting: { physics } }: Plan): ResultTable[] {
  const thickness = physics.components > 1 && physics.medium.isUniform ? thicknessOf(domain) : undefined;
  if (thickness === undefined) return [];
  const [half, { slowest, fastest, frequency, wavenumbers }] = [thickness / 2, survey];
  const highest = Math.min(HIGHEST, 2 * half * Math.max(frequency / slowest, ...wavenumbers) || 2);
  // The slowest wave is the flexural one, or Rayleigh's.
  const last = Math.max(1.1 * highest, Math.sqrt(highest));
  const rows = [false, true].flatMap((isSymmetric) => {
    const curves = range(POINTS).map((point) => {
      const wavenumber = (last * (point + 1)) / POINTS;
      const [before, here, after] = [0.999, 1, 1.001].map((factor) =>
        lambFrequencies(factor * wavenumber, slowest / fastest, isSymmetric, 1.1 * highest),
      );
      return here.map((own, mode) => ({
        own,
        values: [own / (2 * Math.PI * half), own / wavenumber, (after[mode] - before[mode]) / (0.002 * wavenumber)].map(
          (value) => slowest * value,
        ),
        wavenumber,
      }));
    });
    return range(MODES).flatMap((mode) =>
      curves.flatMap((points) => {
        const point = points[mode];
        return point?.own <= highest
          ? [{ name: `${isSymmetric ? 'S' : 'A'}${mode}`, values: [...point.values, (2 * Math.PI * half) / point.wavenumber] }]
          : [];
      }),
    );
  });
  const columns = [
    ['Frequency', 'Hz'],
    ['Phase speed', 'm/s'],
    ['Group speed', 'm/s'],
    ['Wavelength', 'm'],
  ].map(([label, unit]) => ({ label, unit }));
  return [{ title: 'Lamb waves of the plate', columns, rows }];
}
