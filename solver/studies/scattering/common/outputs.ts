/** The numbers that a level gives, by their places in the result. */
import type { Vector } from '../../../model/model.ts';
import type { Complex, Numbers, Run } from '../../../model/results.ts';
import { entryOf, groupBy, range, sumOf } from '../../../numerics/arrays.ts';
import { complexOf, difference, modulus } from '../../../numerics/complex.ts';
import { isPressureWave } from './elastic-incident.ts';
import { farFrameOf, farPartsOf, FarSpace } from './far-field.ts';
import { type FreeField, incidentField } from './incident.ts';
import type { Level } from './level.ts';
import { impedanceMatrixOf, portPowers, scatteringMatrixOf } from './ports.ts';
import type { WaveProblem } from './problem.ts';
import type { Scene } from './scene.ts';

export interface Output {
  /** Such as `['probes', 'a', 'pressure']` or `['values', 'farField']`. */
  readonly place: readonly string[];
  /** Outputs of one kind share their scale. */
  readonly kind: string;
  readonly unit: string;
  readonly value: Numbers;
}

/** Some components of a state. */
export interface StatePart {
  readonly key: string;
  readonly unit: string;
  readonly components: readonly number[];
  /** The key of the total field that this is the scattered part of. */
  readonly scatteredOf?: string;
}

const fieldAndScattered = (key: string, unit: string, components: number[]): StatePart[] => [
  { key, unit, components },
  { key: `scattered${key[0].toUpperCase()}${key.slice(1)}`, unit, components, scatteredOf: key },
];

/** The main field comes first. */
export function statePartsOf({ physics, stateSize }: Scene): StatePart[] {
  if (physics === 'sound') return fieldAndScattered('pressure', 'Pa', [0]);
  if (stateSize === 1) return fieldAndScattered('electricField', 'V/m', [0]);
  if (physics === 'electromagnetic')
    return [...fieldAndScattered('electricField', 'V/m', [0, 1, 2]), { key: 'magneticField', unit: 'A/m', components: [3, 4, 5] }];
  return [
    ...fieldAndScattered('displacement', 'm', [0, 1, 2]),
    { key: 'stress', unit: 'Pa', components: [3, 4, 5, 6, 7, 8] },
    ...(stateSize > 9 ? [{ key: 'temperature', unit: 'K', components: [9] }] : []),
  ];
}

const single = (values: readonly Complex[]): Numbers => (values.length === 1 ? values[0] : values);

/** `states` has the point's at `index`. */
export function probeOutputs(
  scene: Scene,
  incident: FreeField | undefined,
  { name, at }: { name: string; at: Vector },
  states: Float64Array,
  index: number,
): Output[] {
  const free = incident?.(at);
  return statePartsOf(scene).map(({ key, unit, components, scatteredOf }) => {
    const values = components.map((part) => complexOf(states, index * scene.stateSize + part));
    const own = scatteredOf && free ? values.map((value, part) => difference(value, free[part])) : values;
    return { place: ['probes', name, key], kind: key, unit, value: single(own) };
  });
}

export const powerUnit = ({ dimension }: Scene): string => (dimension === 2 ? 'W/m' : 'W');
export const areaUnit = ({ dimension }: Scene): string => (dimension === 2 ? 'm' : 'm^2');
export const fullAngle = ({ dimension }: Scene): number => (dimension === 2 ? 2 : 4) * Math.PI;

/** The field's unit times a metre or, in 2D, the root of one. */
export function farUnit({ physics, dimension }: Scene): string {
  return { sound: ['Pa m^0.5', 'Pa m'], electromagnetic: ['V/m^0.5', 'V'], elastic: ['', 'm^2'] }[physics][dimension - 2];
}

/** Of the single plane wave that alone drives the model, if that is so. */
export function incidentIntensity(problem: WaveProblem): number | undefined {
  const [wave, other] = problem.study.sources;
  if (other || wave?.type !== 'plane-wave' || problem.isDrivenByWalls) return undefined;
  const parts = farPartsOf(problem);
  const { intensity } = parts[parts.length === 1 || isPressureWave(wave.value, wave.direction) ? 0 : 1];
  return intensity * sumOf(wave.value, (part) => modulus(part) ** 2);
}

/** All that is read of one level. */
export interface Reading {
  readonly outputs: readonly Output[];
  /** Of a background without loss: see `FarSpace.sample`. */
  readonly far?: {
    readonly samples: Float64Array;
    readonly listed: readonly (readonly Complex[])[];
    /** Turns a power per solid angle into `key`. */
    readonly pattern: {
      readonly key: 'bistaticCrossSection' | 'gain' | 'radiationIntensity';
      readonly factor: number;
      readonly unit: string;
    };
  };
  /** What walls and ports put in, and what is absorbed in bodies and radiated. */
  readonly powers: { readonly supplied: number; readonly absorbed: number; readonly radiated: number };
}

interface Shared {
  readonly points: Float64Array;
  readonly regions: Int32Array;
  readonly incident: FreeField | undefined;
  readonly space: FarSpace | undefined;
  readonly readings: WeakMap<Level, Reading>;
}

const shared = new WeakMap<WaveProblem, Shared>();

export function sharedOf(problem: WaveProblem): Shared {
  return entryOf(shared, problem, () => ({
    points: Float64Array.from(problem.study.probes.flatMap(({ at }) => at)),
    regions: Int32Array.from(problem.probeRegions),
    incident: incidentField(problem),
    space: problem.isLossy ? undefined : new FarSpace(problem, farFrameOf(problem)),
    readings: new WeakMap(),
  }));
}

function bodyOutputs(problem: WaveProblem, level: Level): Output[] {
  const { regions, media, model, study } = problem;
  const own = range(regions.length).filter(
    (region) => regions[region].body !== 'background' && (media[region].isLossy ? level.absorbedPowers : study.bodyResults),
  );
  return [...groupBy(own, (region) => regions[region].body as number)].map(([body, pieces]) => ({
    place: ['bodies', model.bodies[body].name, 'absorbedPower'],
    kind: 'power',
    unit: powerUnit(problem),
    value: sumOf(pieces, (region) => (media[region].isLossy ? level.absorbedPowers![region] : 0)),
  }));
}

/** The power of a coaxial port is put down to the first of its faces. */
function facePowersOf({ meshed, study }: WaveProblem, level: Level, atPorts: readonly number[]): Float64Array {
  if (study.ports.length === 0) return Float64Array.from(meshed.mesh.faces, (_, face) => level.facePowers?.[face] ?? 0);
  const powers = new Float64Array(meshed.mesh.faces.length);
  study.ports.forEach((port, index) => {
    if (port.type === 'coax') powers[meshed.boundaryFaces.get(port.on[0])![0]] += atPorts[index];
  });
  return powers;
}

const valueOutput = (key: string, unit: string, value: Numbers, kind = key): Output => ({
  place: ['values', key],
  kind,
  unit,
  value,
});

async function farReading(
  problem: WaveProblem,
  space: FarSpace,
  level: Level,
  lost: number,
  accepted: number | undefined,
  run: Run,
): Promise<Required<Pick<Reading, 'far' | 'outputs'>> & { radiated: number }> {
  const { samples, listed } = await space.sample(level, run);
  const [powers, intensity, area] = [space.powers(samples), incidentIntensity(problem), areaUnit(problem)];
  const radiated = sumOf(powers, Number);
  const pattern =
    accepted !== undefined
      ? ({ key: 'gain', factor: fullAngle(problem) / accepted, unit: '1' } as const)
      : intensity !== undefined
        ? ({ key: 'bistaticCrossSection', factor: fullAngle(problem) / intensity, unit: area } as const)
        : ({ key: 'radiationIntensity', factor: 1, unit: powerUnit(problem) } as const);
  const outputs: Output[] = [];
  if (listed.length > 0) {
    for (const { key, components } of space.parts)
      outputs.push(
        valueOutput(
          key,
          farUnit(problem),
          listed.map((values) => single(components.map((index) => values[index]))),
        ),
      );
    if (pattern.key !== 'radiationIntensity')
      outputs.push(
        valueOutput(
          pattern.key,
          pattern.unit,
          listed.map((values) => pattern.factor * space.intensityOf(values)),
        ),
      );
  }
  outputs.push(valueOutput('radiatedPower', powerUnit(problem), radiated, 'power'));
  if (intensity !== undefined) {
    const split = powers.length > 1 ? { longitudinal: powers[0], shear: powers[1] } : {};
    for (const [name, power] of Object.entries({ scattering: radiated, ...split, absorption: lost, extinction: radiated + lost }))
      outputs.push(valueOutput(`${name}CrossSection`, area, power! / intensity, 'crossSection'));
  }
  return { outputs, radiated, far: { samples, listed, pattern } };
}

async function freshReading(problem: WaveProblem, level: Level, run: Run): Promise<Reading> {
  const [{ study, meshed }, { points, regions, incident, space }] = [problem, sharedOf(problem)];
  const states = regions.length > 0 ? await level.read(points, regions, run) : new Float64Array(0);
  const scattering = level.ports && scatteringMatrixOf(study.ports, level.ports);
  const atPorts = scattering ? portPowers(scattering) : [];
  const [facePowers, bodies] = [facePowersOf(problem, level, atPorts), bodyOutputs(problem, level)];
  const [supplied, absorbed] = [sumOf(scattering ? atPorts : facePowers, Number), sumOf(bodies, ({ value }) => value as number)];
  const far = space && (await farReading(problem, space, level, absorbed - supplied, atPorts[0], run));
  const outputs = [
    ...study.probes.flatMap((probe, index) => probeOutputs(problem, incident, probe, states, index)),
    ...[...meshed.boundaryFaces].map(([name, faces]) => ({
      place: ['boundaries', name, 'power'],
      kind: 'power',
      unit: powerUnit(problem),
      value: sumOf(faces, (face) => facePowers[face]),
    })),
    ...bodies,
    ...(scattering
      ? [
          valueOutput('impedanceMatrix', 'ohm', impedanceMatrixOf(level.ports!)),
          valueOutput('scatteringMatrix', '1', scattering),
          valueOutput('acceptedPower', 'W', atPorts[0], 'power'),
        ]
      : []),
    ...(far?.outputs ?? []),
  ];
  return { outputs, far: far?.far, powers: { supplied, absorbed, radiated: far?.radiated ?? 0 } };
}

/** Every level gives the same outputs, in the same order. A level is read only once. */
export async function readingOf(problem: WaveProblem, level: Level, run: Run): Promise<Reading> {
  const { readings } = sharedOf(problem);
  if (!readings.has(level)) readings.set(level, await freshReading(problem, level, run));
  return readings.get(level)!;
}
