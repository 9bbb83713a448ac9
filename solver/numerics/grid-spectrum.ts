/** The Fourier transform of real values on a periodic grid in 2D or 3D, in ordinary arrays. */
import { sharedZeros } from './arrays.ts';
import type { Vector } from '../model/model.ts';
import { ColumnTransform, pairsOf, RowTransform } from './fourier.ts';
import { nodeCount } from './node-grid.ts';
import { type Address, copyIn, reserve, view, withScratch } from './wasm.ts';

/** The modes from 0 up along x, and all along y and z. A mode's imaginary part lies two places after its real part. */
export type Spectrum = Float64Array;

export const spectrumLength = (size: Vector): number => 4 * pairsOf(size[0]) * size[1] * size[2];

/** Of the mode with these numbers, of which the first is not negative. */
export function placeOfMode(size: Vector, first: number, second: number, third = 0): number {
  const row = ((second + size[1]) % size[1]) + size[1] * ((third + size[2]) % size[2]);
  return 4 * (pairsOf(size[0]) * row + (first >> 1)) + (first & 1);
}

export function forEachMode(size: Vector, visit: (place: number, first: number, second: number, third: number) => void): void {
  const signed = (index: number, count: number): number => (2 * index > count ? index - count : index);
  const width = 4 * pairsOf(size[0]);
  for (let layer = 0, start = 0; layer < size[2]; layer++) {
    for (let row = 0; row < size[1]; row++, start += width) {
      const [second, third] = [signed(row, size[1]), signed(layer, size[2])];
      for (let first = 0; 2 * first <= size[0]; first++) visit(start + 4 * (first >> 1) + (first & 1), first, second, third);
    }
  }
}

function transformAcrossRows(size: Vector, address: Address, isInverse: boolean): void {
  const pairs = pairsOf(size[0]);
  withScratch(() => {
    const columns = new ColumnTransform(size[1], pairs);
    for (let layer = 0; layer < size[2]; layer++) columns.inPlace(address + 32 * pairs * size[1] * layer, isInverse);
  });
  if (size[2] > 1) withScratch(() => new ColumnTransform(size[2], pairs * size[1]).inPlace(address, isInverse));
}

/** The sums of the values times exp(-i k x). */
export function spectrumOf(size: Vector, values: Float64Array): Spectrum {
  return withScratch(() => {
    const spectrum = reserve(spectrumLength(size));
    withScratch(() => new RowTransform(size[0], pairsOf(size[0])).forward(size[1] * size[2], copyIn(values), spectrum));
    transformAcrossRows(size, spectrum, false);
    return view(spectrum, spectrumLength(size)).slice();
  });
}

/** The sums of all modes times exp(i k x), with no scaling. */
export function valuesOf(size: Vector, modes: Spectrum): Float64Array {
  return withScratch(() => {
    const spectrum = copyIn(modes);
    transformAcrossRows(size, spectrum, true);
    const values = sharedZeros(nodeCount({ size }));
    const target = reserve(values.length);
    new RowTransform(size[0], pairsOf(size[0])).inverse(size[1] * size[2], spectrum, target);
    values.set(view(target, values.length));
    return values;
  });
}

/** Multiplies each mode of the values by a real factor. */
export function filtered(
  size: Vector,
  values: Float64Array,
  factorOf: (place: number, first: number, second: number, third: number) => number,
): Float64Array {
  const spectrum = spectrumOf(size, values);
  forEachMode(size, (place, first, second, third) => {
    const factor = factorOf(place, first, second, third) / values.length;
    spectrum[place] *= factor;
    spectrum[place + 2] *= factor;
  });
  return valuesOf(size, spectrum);
}
