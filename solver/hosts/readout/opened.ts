/** A stored solution, opened for pictures. The app and the command line both read results through this. */
import { VOID } from '../../geometry/boundary-mesh.ts';
import type { Facets } from '../../geometry/display/facets.ts';
import { nodePosition } from '../../geometry/display/grid.ts';
import { surfaceOutline } from '../../geometry/display/outline.ts';
import type { Section } from '../../geometry/display/section.ts';
import { withArrays } from '../../model/complex-fields.ts';
import type { GridDataset } from '../../model/datasets.ts';
import type { Box } from '../../model/model.ts';
import type { Moment, Picture, Plane } from '../../model/operations/results.ts';
import type { SampledPattern } from '../../model/patterns.ts';
import { refuse } from '../../model/refusal.ts';
import type { Dataset, PointField, Run, SurfaceDataset } from '../../model/results.ts';
import { boxDiagonal } from '../../numerics/vector.ts';
import type { LiveSample, SolvedFields } from '../../studies/method.ts';
import { checkedDataset, checkedGrid } from './damage.ts';
import { Layout, type Sections } from './layout.ts';
import { readPattern } from './patterns.ts';

/** Points that are sampled between two reports of progress. */
const BATCH = 8000;

export class OpenedSolution {
  readonly fields: SolvedFields;
  private readonly made: { layout?: Layout; domain?: Dataset; pattern?: SampledPattern } = {};
  private readonly steps = new Map<number, OpenedSolution>();
  private live: { readonly key: string; readonly made: Promise<LiveSample & { opened: OpenedSolution }> } | undefined;
  private frame: { readonly t: number; readonly opened: OpenedSolution } | undefined;
  private readonly sections: Sections;

  constructor(fields: SolvedFields, sections: Sections = new Map()) {
    this.fields = fields;
    this.sections = sections;
  }

  /** One step along the result's axis. Only the last that was asked for is kept open. */
  async at(step: number, run: Run): Promise<OpenedSolution> {
    const { fields, steps } = this;
    if (!fields.at && !fields.reduced) return this;
    if (steps.has(step)) return steps.get(step)!;
    const opened = new OpenedSolution(fields.reduced ? await fields.reduced.fieldsOf(step, run) : fields.at!(step));
    steps.clear();
    return steps.set(step, opened).get(step)!;
  }

  /** The numbers and the picture of the same values share one reduced solve, so no one request can cancel it. */
  between(parameters: NonNullable<Moment['parameters']>, run: Run): Promise<LiveSample & { opened: OpenedSolution }> {
    const [key, { reduced }] = [JSON.stringify(parameters), this.fields];
    if (!reduced) refuse({ path: [], place: 'results' }, 'This result has no reduced model. Solve its sweep by reduced-basis.');
    if (this.live?.key !== key) {
      const made = reduced.at(parameters, { threads: run.threads, signal: new AbortController().signal, progress: (): void => {} });
      this.live = { key, made: made.then((live) => ({ ...live, opened: new OpenedSolution(live.fields) })) };
    }
    return this.live.made;
  }

  /** Of a study in time. */
  atTime(t: number): OpenedSolution {
    if (!this.fields.atTime) return this;
    if (this.frame?.t !== t)
      this.frame = { t, opened: new OpenedSolution(this.fields.atTime(t), this.fields.swept ? undefined : this.sections) };
    return this.frame.opened;
  }

  async during({ step, time, parameters }: Omit<Moment, 'solution'>, run: Run): Promise<OpenedSolution> {
    if (parameters) return (await this.between(parameters, run)).opened;
    if (time === undefined) return this.at(step ?? 0, run);
    return (step === undefined ? this : await this.at(step, run)).atTime(time);
  }

  private get layout(): Layout {
    return (this.made.layout ??= new Layout(this.fields, this.sections));
  }

  get surface(): SurfaceDataset {
    return this.layout.surface;
  }

  get dimension(): 1 | 2 | 3 {
    return this.layout.dimension;
  }

  /** Round the faces. */
  get box(): Box {
    return this.layout.box;
  }

  get size(): number {
    return boxDiagonal(this.box);
  }

  get facets(): Facets {
    return this.layout.facets;
  }

  /** Undefined where no wave gets far away, as from a closed cable. */
  get pattern(): SampledPattern | undefined {
    this.made.pattern ??= this.fields.pattern && readPattern(this.fields.pattern, this.dimension);
    return this.made.pattern?.peak.power ? this.made.pattern : undefined;
  }

  /** In 2D, the fields over the regions. */
  async domain(run: Run, points?: number): Promise<Dataset | undefined> {
    if (this.dimension !== 2) return undefined;
    if (this.fields.domain) return (this.made.domain ??= checkedDataset(this.fields.domain()));
    const filling = this.layout.filling(points);
    if (!filling) return undefined;
    return points === undefined ? (this.made.domain ??= await this.sampled(filling, run)) : this.sampled(filling, run);
  }

  async picture(run: Run, points?: number): Promise<Picture> {
    const [{ surface }, { waves, pattern }] = [this, this.fields];
    const outline = surface.cornersPerCell === 2 ? surface.cells : surfaceOutline(surface, this.box);
    const domain = await this.domain(run, points);
    return { surface, outline, domain, ...this.layout.view(domain, points), ...(waves && { hasPattern: pattern !== undefined }) };
  }

  slice(plane: Plane, run: Run, points?: number): Promise<Dataset> {
    return this.sampled(this.layout.slice(plane, points), run);
  }

  /** The method's own grid, or else one with about this many nodes in the material. */
  async grid(nodes: number, run: Run): Promise<GridDataset> {
    if (this.fields.grid) return checkedGrid(this.fields.grid());
    if (this.dimension === 1) refuse({ path: [], place: 'Grid' }, 'A 1D model has none. Export its fields as VTU or CSV.');
    const grid = this.layout.grid(nodes);
    const inside = Uint32Array.from(grid.regions.keys()).filter((node) => grid.regions[node] !== VOID);
    const fields: PointField[] = [];
    for (let start = 0; start < inside.length; start += BATCH) {
      run.progress({ stage: 'Sampling the grid', fraction: start / inside.length });
      const batch = inside.subarray(start, start + BATCH);
      const points = Float64Array.from([...batch].flatMap((node) => nodePosition(grid, node)));
      const sampled = await this.fields.sample(
        points,
        Int32Array.from(batch, (node) => grid.regions[node]),
        run,
      );
      sampled.forEach((field, index) => {
        const { components } = field;
        fields[index] ??= withArrays(field, () => new Float64Array(components * grid.regions.length).fill(NaN));
        for (const key of ['values', 'imaginary'] as const)
          batch.forEach((node, rank) =>
            fields[index][key]?.set(field[key]!.subarray(components * rank, components * (rank + 1)), components * node),
          );
      });
    }
    return checkedGrid({ ...grid, fields });
  }

  private async sampled({ points, cells, regions }: Section, run: Run): Promise<Dataset> {
    const fields = cells.length > 0 ? await this.fields.sample(points, regions, run) : [];
    return checkedDataset({ points, cells, cornersPerCell: 3, fields });
  }
}
