// Products in f32, for Krylov steps, whose residual is checked in f64 afterward. A vector's row is four f32, one for each column.

function splat(address: usize): v128 {
  return v128.load32_splat(address);
}

function timesPlus(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

function addTo(address: usize, value: v128): void {
  v128.store(address, f32x4.add(v128.load(address), value));
}

/** In one visit of A (rows x columns, f32): rowSums += A columnValues, and columnSums += A' rowValues. */
export function multiplyBothWays(
  rows: i32,
  columns: i32,
  matrix: usize,
  rowValues: usize,
  columnValues: usize,
  rowSums: usize,
  columnSums: usize,
): void {
  const rowBytes = usize(columns) << 2,
    end = usize(columns) << 4;
  for (; rows >= 4; rows -= 4) {
    const x0 = v128.load(rowValues),
      x1 = v128.load(rowValues, 16),
      x2 = v128.load(rowValues, 32),
      x3 = v128.load(rowValues, 48);
    let sum0 = f32x4.splat(0);
    let sum1 = sum0,
      sum2 = sum0,
      sum3 = sum0;
    for (let place: usize = 0, entry = matrix; place < end; place += 16, entry += 4) {
      const x = v128.load(columnValues + place);
      let a = splat(entry);
      sum0 = timesPlus(a, x, sum0);
      let across = f32x4.mul(a, x0);
      a = splat(entry + rowBytes);
      sum1 = timesPlus(a, x, sum1);
      across = timesPlus(a, x1, across);
      a = splat(entry + 2 * rowBytes);
      sum2 = timesPlus(a, x, sum2);
      across = timesPlus(a, x2, across);
      a = splat(entry + 3 * rowBytes);
      sum3 = timesPlus(a, x, sum3);
      addTo(columnSums + place, timesPlus(a, x3, across));
    }
    addTo(rowSums, sum0);
    addTo(rowSums + 16, sum1);
    addTo(rowSums + 32, sum2);
    addTo(rowSums + 48, sum3);
    matrix += 4 * rowBytes;
    rowValues += 64;
    rowSums += 64;
  }
  for (; rows > 0; rows--, rowValues += 16, rowSums += 16) {
    let sum = f32x4.splat(0);
    for (let place: usize = 0; place < end; place += 16, matrix += 4) {
      sum = timesPlus(splat(matrix), v128.load(columnValues + place), sum);
      addTo(columnSums + place, f32x4.mul(splat(matrix), v128.load(rowValues)));
    }
    addTo(rowSums, sum);
  }
}
