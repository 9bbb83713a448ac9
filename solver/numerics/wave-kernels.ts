/** The routines of kernels/wave-index.ts. */
import type { Address } from './wasm.ts';

export interface WaveKernels {
  evaluateRadially(planar: boolean, kernel: Address, distance: number): Address;
  waveDescription(): Address;
  readWaveDescription(): void;
  triangleRules(): Address;
  addWaveBlocks(
    first: Address,
    firstCount: number,
    second: Address,
    secondCount: number,
    isSame: boolean,
    digits: number,
    terms: Address,
    termCount: number,
    block: Address,
    stride: number,
    reverseTerms: Address,
    reverseCount: number,
    reverse: Address,
    reverseStride: number,
    scratch: Address,
  ): void;
  addWaveCoupling(
    first: Address,
    rows: number,
    second: Address,
    columns: number,
    factor: number,
    target: Address,
    stride: number,
  ): void;
  fillLeafMoments(
    leaf: Address,
    panels: number,
    width: number,
    channels: number,
    points: Address,
    count: number,
    digits: number,
    target: Address,
    stride: number,
  ): void;
  crossPivots(rows: number, columns: number, tolerance: number, matrix: Address, pivots: Address, sizes: Address): number;
  fillPlaneWaves(waves: number, count: number, vectors: Address, points: Address, target: Address): void;
  chooseWaveOutputs(pairs: Address, count: number, outputs: number, solutions: number, scratch: Address): void;
  addWaveField(panel: Address, targets: Address, count: number, mayBeOn: boolean, digits: number, fields: Address): void;
  multiplyAddSingleComplex(
    rows: number,
    columns: number,
    depth: number,
    a: Address,
    aRow: number,
    aStep: number,
    b: Address,
    c: Address,
    scratch: Address,
  ): void;
  multiplyAddComplex(
    rows: number,
    columns: number,
    depth: number,
    factor: number,
    a: Address,
    aRow: number,
    isTransposed: boolean,
    b: Address,
    bRow: number,
    c: Address,
    cRow: number,
    isRough: boolean,
    scratch: Address,
  ): void;
}
