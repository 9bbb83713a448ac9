/** P' A P, where P gives each coefficient the value at one position, or zero: the whole matrix, a patch, or a coarse space. */
import { addEntry, type TiledMatrix } from '../../numerics/tiled-factor.ts';

/**
 * Adds a dense block whose rows and columns stand for these positions, of which -1 is none.
 * With `mirror`, it stands for its transpose too.
 */
export function addRestricted(
  target: TiledMatrix,
  values: ArrayLike<number>,
  rows: Int32Array,
  columns: Int32Array,
  factor: number,
  mirror: boolean,
): void {
  const used: number[] = [];
  for (let column = 0; column < columns.length; column++) if (columns[column] >= 0) used.push(column);
  for (let row = 0; row < rows.length; row++) {
    const position = rows[row];
    if (position < 0) continue;
    for (let place = 0; place < used.length; place++) {
      const other = columns[used[place]];
      const value = factor * values[row * columns.length + used[place]];
      if (position <= other) addEntry(target, position, other, value);
      if (mirror && position >= other) addEntry(target, other, position, value);
    }
  }
}
