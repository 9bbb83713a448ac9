/** The routines of kernels/gauss-transform.ts and kernels/heat-layers.ts, where their contracts are. */
import type { Address } from './wasm.ts';

type GaussSums = [
  sources: Address,
  sourceCount: number,
  targets: Address,
  targetCount: number,
  width: number,
  withGradient: boolean,
  sums: Address,
];
type Layers = [panels: Address, panelCount: number, order: number, width: number, exponent: number];

export interface HeatKernels {
  addGaussPairs(...sums: GaussSums): void;
  addGaussByGrid(
    ...all: [...GaussSums, grid: Address, columns: number, left: number, low: number, spacing: number, span: number]
  ): void;
  describePanels(panels: Address, count: number): void;
  fillLayerBlocks(...all: [...Layers, targets: Address, targetCount: number, blocks: Address, capacity: number]): number;
  addLayerField(...all: [...Layers, targets: Address, targetCount: number, densities: Address, sums: Address]): void;
  sampleLayers(...all: [...Layers, densities: Address, sources: Address, capacity: number]): number;
  applyLayerBlocks(
    blocks: Address,
    count: number,
    order: number,
    sets: number,
    densities: Address,
    densityStride: number,
    sums: Address,
    sumStride: number,
  ): void;
}
