/**
 * The direct form, V du/dn - (K + 1/2) u + the free field = 0 on the walls of each region, tested with the constants of each element.
 * A wall's law leaves one unknown on each side: du/dn at a set temperature, u on a flux or film wall, and both on a joint.
 */
import { range, sharedZeros } from '../../../numerics/arrays.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { meanOver } from './data.ts';
import { type LayerPlan, loadTraces, type Sources, sourcesOf, sumLayers, type Traces } from './layers.ts';
import { type Element, slabsOf } from './mesh.ts';
import type { Problem, WallData } from './problem.ts';
import { factorSlab, type Group, type GroupPart, type Slab, solveSlab } from './slab.ts';
import { WeightTable } from './weights.ts';

/** For each side of an element: u and du/dn as [the known part, then the share of each unknown], and the mean of the free field. */
type Relation = readonly { readonly value: readonly number[]; readonly slope: readonly number[]; readonly free: number }[];

function relationOf(problem: Problem, element: Element): Relation {
  const { law, sides } = problem.walls[element.wall];
  return sides.map(({ region, freeField }, side) => {
    const { conductivity } = problem.regions[region];
    const mean = (data: WallData): number => meanOver(problem, element, data);
    const free = freeField ? mean(freeField) : 0;
    if (law.type === 'temperature') return { value: [mean(law.value), 0], slope: [0, 1], free };
    if (law.type === 'flux')
      return { value: [0, 1], slope: [mean(law.inflow) / conductivity, -mean(law.film) / conductivity], free };
    return {
      value: [side && mean(law.jump), 1, side && mean(law.resistance)],
      slope: [0, 0, (side ? -1 : 1) / conductivity],
      free,
    };
  });
}

/** Solves one problem on any number of meshes, and keeps what they share. */
export class Galerkin {
  readonly problem: Problem;
  readonly tables: readonly WeightTable[];
  private readonly threads: Threads;
  private readonly threadCount: number;
  /** The data of the latest meshes, by the bounds of their elements. */
  private relations = [new Map<string, Relation>(), new Map<string, Relation>()];

  constructor(problem: Problem, threads: Threads, threadCount: number) {
    this.problem = problem;
    this.threads = threads;
    this.threadCount = threadCount;
    this.tables = problem.regions.map((_, region) => new WeightTable(problem, region));
  }

  async solve(mesh: readonly Element[], onProgress?: (fraction: number) => void): Promise<Traces> {
    const { problem, threads, tables } = this;
    const slabs = slabsOf(mesh);
    const relations = await this.relationsOf(mesh);
    const traces = { mesh, values: new Float64Array(2 * mesh.length), slopes: new Float64Array(2 * mesh.length) };
    relations.forEach((relation, index) =>
      relation.forEach(({ value, slope }, side) => {
        traces.values[2 * index + side] = value[0];
        traces.slopes[2 * index + side] = slope[0];
      }),
    );
    const sources = tables.map((table, region) => loadTraces(sourcesOf(problem, mesh, region, table.pieces, slabs.flat()), traces));
    const plans: LayerPlan[] = [];
    for (const [region, { slots, intervals, densities }] of sources.entries()) {
      const targets = slots.map((slot) => tables[region].targets.numberOf(mesh[slot >> 1]));
      const weights = await tables[region].complete(threads);
      plans.push({ weights, intervals, densities, moments: intervals, targets, sums: sharedZeros(slots.length) });
    }
    const done = plans.map(() => 0);
    const rows = new Int32Array(2 * mesh.length);
    for (let first = 0; first < slabs.length; first += 2 * this.threadCount) {
      threads.reuse();
      const batch = slabs.slice(first, first + 2 * this.threadCount);
      const systems = batch.map((groups) => this.systemOf(mesh, groups, relations, rows));
      await threads.forEach(factorSlab, { weights: plans.map(({ weights }) => weights), slabs: systems }, batch.length, undefined);
      for (const [place, system] of systems.entries()) {
        const unknowns = new Float64Array(system.size);
        const ranges: [Sources, number, number][] = [];
        for (const [region, plan] of plans.entries()) {
          const count = system.groups.filter(({ parts }) => parts[region].rows.length > 0).length;
          if (count === 0) continue;
          await threads.forEach(sumLayers, plan, count, done[region]);
          const [from, to] = [plan.intervals[4 * done[region] + 2], plan.intervals[4 * (done[region] += count) - 1]];
          for (let source = from; source < to; source++) {
            const slot = sources[region].slots[source];
            unknowns[rows[slot]] = traces.values[slot] / 2 - plan.sums[source] - relations[slot >> 1][slot & 1].free;
          }
          ranges.push([sources[region], from, to]);
        }
        solveSlab(system, unknowns);
        for (const index of batch[place].flat()) {
          relations[index].forEach(({ value, slope }, side) => {
            for (let unknown = 1; unknown < value.length; unknown++) {
              traces.values[2 * index + side] += value[unknown] * unknowns[rows[2 * index] + unknown - 1];
              traces.slopes[2 * index + side] += slope[unknown] * unknowns[rows[2 * index] + unknown - 1];
            }
          });
        }
        for (const [list, from, to] of ranges) loadTraces(list, traces, from, to);
      }
      onProgress?.((first + batch.length) / slabs.length);
    }
    return traces;
  }

  private async relationsOf(mesh: readonly Element[]): Promise<Relation[]> {
    if (this.relations[0].size > 6 * mesh.length) this.relations = [new Map(), this.relations[0]];
    const [latest, earlier] = this.relations;
    const relations: Relation[] = [];
    for (const element of mesh) {
      const key = `${element.wall} ${element.from} ${element.to} ${element.start} ${element.end}`;
      const relation = latest.get(key) ?? earlier.get(key) ?? relationOf(this.problem, element);
      latest.set(key, relation);
      if (relations.push(relation) % 64 === 0) await this.threads.breathe();
    }
    return relations;
  }

  /** Also writes the row of each side into `rows`. An element's unknowns have the numbers of its rows. */
  private systemOf(mesh: readonly Element[], indices: readonly number[][], relations: readonly Relation[], rows: Int32Array): Slab {
    const local: number[] = [];
    let size = 0;
    const groups = indices.map((members, group): Group => {
      const first = size;
      const parts = this.tables.map((): GroupPart => ({ rows: [], terms: [] }));
      for (const index of members) {
        const element = mesh[index];
        relations[index].forEach(({ value, slope }, side) => {
          const { region } = this.problem.walls[element.wall].sides[side];
          const { pieces, targets } = this.tables[region];
          rows[2 * index + side] = size + side;
          parts[region].rows.push(size + side, targets.numberOf(element));
          for (const unknown of range(value.length - 1)) {
            parts[region].terms.push(pieces.numberOf(element), group, size + unknown, slope[unknown + 1], -value[unknown + 1]);
            local.push(size + side, size + unknown, -value[unknown + 1] / 2);
          }
        });
        size += relations[index].length;
      }
      return { start: mesh[members[0]].start, end: mesh[members[0]].end, first, last: size, parts };
    });
    return { size, groups, local, factors: this.threads.store.doubles(size * size), swaps: this.threads.store.doubles(size) };
  }
}
