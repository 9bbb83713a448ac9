/** What each request does. */
import { setTimeout } from 'node:timers/promises';
import type { BoundaryMesh } from '../../geometry/boundary-mesh.ts';
import { fillRegions, sliceRegions, type Section } from '../../geometry/display/section.ts';
import { tessellate } from '../../geometry/display/tessellate.ts';
import { inspectFile } from '../../geometry/inspect.ts';
import { meshBodies } from '../../geometry/mesh-bodies.ts';
import { isExposed, selectBoundaries, selectorForFace, trySelectBoundaries } from '../../geometry/selectors.ts';
import type { Answer, Geometry, Handle, Held, Input, Operation, Preview, Sources } from '../../model/messages.ts';
import type { ProjectFiles } from '../../model/model.ts';
import { resolveBoundaries, resolveGeometry, resolveModel } from '../../model/resolve.ts';
import type { Dataset, Run, StoredSolution, SurfaceDataset } from '../../model/results.ts';
import type { SolvedFields } from '../../studies/method.ts';
import { checkMethod, forecastStudy, meshModel, openSolution, solveStudy } from '../../studies/solve.ts';
import { MeshCache } from './mesh-cache.ts';

export type Implementations = { readonly [O in Operation]: (input: Input<O>, run: Run) => Promise<Answer<O>> };

interface Opened {
  readonly fields: SolvedFields;
  surface?: SurfaceDataset;
}

function previewOf(mesh: BoundaryMesh): Preview {
  const { dimension, box, warnings } = mesh;
  const surface = tessellate(mesh);
  return {
    dimension,
    box,
    warnings,
    surface,
    fill: dimension === 2 ? fillRegions(surface) : undefined,
    faces: mesh.faces.map((face) => ({ exposed: isExposed(face), bodies: face.bodies, box: face.box })),
    regionBodies: mesh.regions.map(({ body }) => body),
  };
}

export function createOperations(held: ReadonlyMap<Handle, Held>, keep: (value: Held) => Handle): Implementations {
  const meshes = new MeshCache();
  const opened = new WeakMap<Held, Opened>();
  let sampling: Promise<unknown> = Promise.resolve();

  const filesOf = ({ files }: Sources): ProjectFiles =>
    new Map([...files].map(([name, handle]) => [name, held.get(handle) as Uint8Array]));
  const meshOf = ({ sources, key }: Geometry, run: Run): Promise<BoundaryMesh> =>
    meshes.get(key, run, async (inner) => meshBodies(resolveGeometry(sources.project), filesOf(sources), inner));

  /** One at a time, as each has all the threads. */
  function withSolution<T>(handle: Handle, run: Run, work: (solution: Opened) => Promise<T>): Promise<T> {
    const stored = held.get(handle) as StoredSolution;
    const turn = sampling.then(async () => {
      // Lets in a cancel that is already waiting.
      await setTimeout();
      run.signal.throwIfAborted();
      if (!opened.has(stored)) opened.set(stored, { fields: openSolution(stored) });
      return work(opened.get(stored)!);
    });
    sampling = turn.catch(() => undefined);
    return turn;
  }

  const surfaceOf = (solution: Opened): SurfaceDataset => (solution.surface ??= solution.fields.surface());

  async function sampled({ fields }: Opened, { points, cells, regions }: Section, run: Run): Promise<Dataset> {
    return { points, cells, cornersPerCell: 3, fields: cells.length > 0 ? await fields.sample(points, regions, run) : [] };
  }

  return {
    inspect: ({ file, name }, run) => inspectFile(held.get(file) as Uint8Array, name, run),
    preview: async (geometry, run) => previewOf(await meshOf(geometry, run)),
    select: async (geometry, run) =>
      trySelectBoundaries(resolveBoundaries(geometry.sources.project), await meshOf(geometry, run)),
    describe: async (input, run): Promise<Answer<'describe'>> => {
      const mesh = await meshOf(input, run);
      const model = resolveGeometry(input.sources.project);
      return input.faces.map((face) => selectorForFace(model, mesh, face));
    },
    forecast: async (input, run): Promise<Answer<'forecast'>> => {
      const model = resolveModel(input.sources.project, undefined, input.study);
      const mesh = await meshOf(input, run);
      return forecastStudy({ model, mesh, boundaryFaces: selectBoundaries(model, mesh) }, model.studies[0]);
    },
    solve: async ({ sources, study }, run): Promise<Answer<'solve'>> => {
      const model = resolveModel(sources.project, undefined, study);
      checkMethod(model, model.studies[0]);
      const { result, stored } = await solveStudy(await meshModel(model, filesOf(sources), run), model.studies[0], run);
      run.signal.throwIfAborted();
      return { result, solution: keep(stored) };
    },
    picture: (input, run) =>
      withSolution(input.solution, run, async (solution) => {
        const surface = surfaceOf(solution);
        return { surface, domain: surface.cornersPerCell === 2 ? await sampled(solution, fillRegions(surface), run) : undefined };
      }),
    slice: ({ solution, plane }, run) =>
      withSolution(solution, run, (open) => sampled(open, sliceRegions(surfaceOf(open), plane), run)),
    probe: ({ solution, probe }, run) => withSolution(solution, run, ({ fields }) => fields.probe(probe, run)),
  };
}
