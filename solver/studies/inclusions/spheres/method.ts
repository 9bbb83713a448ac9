/** Equivalent inclusions (Rodin, 1993) for a cluster of spheres in an unbounded host: a model with six unknowns each, and its error. */
import type { ElasticStudy } from '../../../model/model.ts';
import type { Forecast, Run } from '../../../model/results.ts';
import { bestOf, groupBy, largestOf, range } from '../../../numerics/arrays.ts';
import { applied } from '../../../numerics/small-matrix.ts';
import { withThreads, type Threads } from '../../../numerics/threads.ts';
import { boxCenter, distance } from '../../../numerics/vector.ts';
import { scalesOf, worstError, type ElasticOutputs } from '../../common/elastic-outputs.ts';
import { toleranceMissed } from '../../common/warnings.ts';
import type { MeshedModel, Method, Solution } from '../../method.ts';
import { hostLaw } from '../green.ts';
import { checked, clusterOf, isSolvable, objection, type Cluster } from './cluster.ts';
import { interact, withoutInteraction, type Interaction } from './interact.ts';
import { doubtsOf } from './model-error.ts';
import { openCluster, storeCluster } from './opened.ts';
import { outputsOf } from './outputs.ts';
import { SphereField, tableOf } from './sphere-field.ts';

const NAME = 'equivalent-inclusions';
const CLUSTER = 'equivalent inclusions of a cluster';

interface Findings {
  readonly field: SphereField;
  readonly outputs: ElasticOutputs;
  /** The largest error against its scale, and where it is. */
  readonly error: number;
  readonly place: string;
}

/** A sphere that touches no other is one face. */
function facesOf({ mesh }: MeshedModel, { spheres }: Cluster): number[] {
  const [middles, ofBody] = [
    mesh.faces.map(({ box }) => boxCenter(box)),
    groupBy(mesh.faces.keys(), (face) => mesh.faces[face].bodies[0]),
  ];
  return spheres.map(
    ({ body, center, radius }) =>
      ofBody.get(body)!.find((face) => distance(middles[face], center) < radius) ?? ofBody.get(body)![0],
  );
}

function* findingsOf(
  meshed: MeshedModel,
  study: ElasticStudy,
  cluster: Cluster,
  interaction: Interaction,
): Generator<void, Findings> {
  const { type, host, modulus, free, incident } = cluster.media;
  const table = tableOf(cluster, facesOf(meshed, cluster), interaction, yield* doubtsOf(cluster, interaction));
  const field = new SphereField({ type, host, modulus, free, remote: incident.gradient }, table);
  const outputs = yield* outputsOf(meshed, study, cluster, field);
  const strain = largestOf(range(6), (s) => Math.abs(incident.gradient[s] + free[s]));
  const inside = (sphere: number): number => largestOf(field.meanOf(sphere).subarray(0, 6), Math.abs);
  const least = {
    stress: 0.1 * modulus * largestOf(applied(hostLaw(host), incident.gradient), Math.abs),
    strain: 0.1 * strain,
    displacement: 0.1 * largestOf(range(field.count), (sphere) => field.radiusOf(sphere) * Math.max(strain, inside(sphere))),
  };
  if (Object.values(outputs).some((section) => Object.keys(section).length > 0))
    return { field, outputs, ...worstError(outputs, scalesOf(outputs, least)) };
  // With nothing to report but pictures, the tolerance holds for the mean strain in each sphere.
  const worst = bestOf(range(field.count), (sphere) => field.meanErrors(sphere).strain);
  const error = field.meanErrors(worst).strain / largestOf(range(field.count), inside) || 0;
  return { field, outputs, error, place: `the strain of ${cluster.spheres[worst].name}` };
}

async function solveWith(meshed: MeshedModel, study: ElasticStudy, run: Run, threads: Threads): Promise<Solution> {
  const [start, cluster] = [performance.now(), checked(clusterOf(meshed, study), meshed, study)];
  const interaction = await interact(cluster, study.tolerance, threads, (fraction) =>
    run.progress({ stage: 'Solving for the eigenstrains', fraction }),
  );
  run.progress({ stage: "Estimating the model's error" });
  const steps = findingsOf(meshed, study, cluster, interaction);
  let step = steps.next();
  for (; !step.done; step = steps.next()) await threads.breathe();
  const { field, outputs, error, place } = step.value;
  const obstacle =
    'one uniform eigenstrain in each sphere is a model that cannot be refined; boundary-elements and gaussian-volume can be';
  const isMet = error <= study.tolerance;
  return {
    result: {
      status: isMet ? 'converged' : 'tolerance-not-met',
      method: NAME,
      unknowns: 6 * field.count,
      seconds: (performance.now() - start) / 1000,
      warnings: isMet ? [] : [toleranceMissed(study.tolerance, obstacle, error, place)],
      ...outputs,
      values: {},
      diagnostics: {
        iterations: interaction.iterations,
        modelError: error,
        ...(cluster.gap && { smallestGap: cluster.gap.width }),
      },
    },
    stored: storeCluster(CLUSTER, field),
  };
}

/** Without a solve, all orders of the error are summed by their sizes, which is more than a solve reports. */
function suits(meshed: MeshedModel, study: ElasticStudy): boolean {
  const cluster = clusterOf(meshed, study);
  if (!isSolvable(cluster)) return false;
  const steps = findingsOf(meshed, study, cluster, withoutInteraction(cluster));
  let step = steps.next();
  while (!step.done) step = steps.next();
  return 1.5 * step.value.error <= study.tolerance;
}

function forecast(meshed: MeshedModel, study: ElasticStudy): Forecast {
  const count = checked(clusterOf(meshed, study), meshed, study).spheres.length;
  return { unknowns: 6 * count, bytes: 1.5e8 + 2e4 * count, seconds: 0.05 + 5e-4 * count + 4e-7 * count * count };
}

export const sphereCluster: Method<ElasticStudy> = {
  name: NAME,
  storedAs: CLUSTER,
  takes: ['orientation'],
  objection,
  suits,
  isNeeded: () => true,
  forecast,
  solve: (meshed, study, run) => withThreads(run, (threads) => solveWith(meshed, study, run, threads)),
  open: openCluster,
};
