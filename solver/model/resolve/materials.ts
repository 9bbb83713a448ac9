/** Materials in SI. Every property is checked for its dimension; only those that a study needs are checked for their range. */
import { isDynamicType } from '../dynamics.ts';
import { formatNumber } from '../format.ts';
import { formsFor } from '../forms.ts';
import { atTemperature, OWN_TEMPERATURE, POSITION } from '../formula/instant.ts';
import type { Term } from '../formula/terms.ts';
import { LIMITS, MOST_FAULTS } from '../limits.ts';
import type { Measure } from '../measures.ts';
import type { ConductivityCurve, Field, Material, Property } from '../model.ts';
import { isRecord, quoted, valueAt } from '../places.ts';
import type { ProjectStudy } from '../project.ts';
import type { Path } from '../refusal.ts';
import { isScatteringType } from '../scattering.ts';
import { isTimeType } from '../transient.ts';
import { notNegative, positive, type Limit, type Reader } from './reader.ts';
import { readTable } from './tables.ts';
import { isCompound, WAVE_HEAT_KEYS, waveUse } from './wave-materials.ts';

export const ELASTIC_KEYS = [
  'youngsModulus',
  'poissonsRatio',
  'lameModulus',
  'shearModulus',
  'pressureWaveSpeed',
  'shearWaveSpeed',
  'density',
  'youngsModuli',
  'poissonsRatios',
  'shearModuli',
  'stiffness',
  'thermalExpansion',
];

const THERMAL_KEYS = ['thermalConductivity', 'density', 'specificHeat'];

/** What a study reads of a material. It must have the first, or in time all, except for stiffness, which has several spellings. */
export const STUDY_PROPERTIES: Readonly<Record<ProjectStudy['type'], readonly string[]>> = {
  'steady-heat': ['thermalConductivity'],
  electrostatics: ['relativePermittivity'],
  'electric-current': ['electricalConductivity'],
  'transient-heat': THERMAL_KEYS,
  melting: [...THERMAL_KEYS, 'meltingPoint', 'latentHeat'],
  elasticity: ELASTIC_KEYS,
  'potential-integral': [],
  'radiative-transfer': ['absorptionCoefficient', 'scatteringCoefficient'],
  'layered-waves': [...ELASTIC_KEYS, 'soundSpeed', 'massPerLength'],
  elastodynamics: [...ELASTIC_KEYS, 'soundSpeed'],
  flow: ['viscosity', 'density', 'darcyPermeability'],
  'acoustic-scattering': ['soundSpeed', 'density', 'lossFactor'],
  'elastic-scattering': [...new Set([...ELASTIC_KEYS, 'lossFactor', ...WAVE_HEAT_KEYS])],
  'electromagnetic-scattering': ['relativePermittivity', 'relativePermeability', 'lossTangent', 'electricalConductivity'],
  'effective-conductivity': ['thermalConductivity'],
  'effective-permittivity': ['relativePermittivity', 'electricalConductivity'],
  'effective-electrical-conductivity': ['electricalConductivity'],
  'effective-diffusivity': ['diffusivity'],
  'effective-stiffness': ELASTIC_KEYS,
};

const conducting: Limit = (value) => {
  if (value <= 0) return 'It must be positive. For a perfect insulator, make the body a hole: give it no material.';
  if (value >= LIMITS.smallestProperty && value <= LIMITS.largestProperty) return undefined;
  const range = `${formatNumber(LIMITS.smallestProperty)} to ${formatNumber(LIMITS.largestProperty)}`;
  return `That is outside the limits of ${range}. Model a perfect insulator or conductor as a hole.`;
};

/** By Gaussian elimination, whose pivots are all positive just then. */
export function isPositiveDefinite(matrix: readonly (readonly number[])[]): boolean {
  const rows = matrix.map((row) => [...row]);
  return rows.every((pivotRow, pivot) => {
    if (!(pivotRow[pivot] > 1e-14 * Math.abs(matrix[pivot][pivot]))) return false;
    for (const row of rows.slice(pivot + 1)) {
      const factor = row[pivot] / pivotRow[pivot];
      pivotRow.forEach((entry, column) => (row[column] -= factor * entry));
    }
    return true;
  });
}

function checkMatrix(reader: Reader, path: Path, matrix: readonly (readonly number[])[]): void {
  const largest = Math.max(...matrix.flat().map(Math.abs));
  matrix.forEach((entries, row) =>
    entries.forEach((entry, column) => {
      if (Math.abs(entry - matrix[column][row]) <= 1e-9 * largest) return;
      reader.refuse(
        [...path, row, column],
        `The matrix is not symmetric. Make this entry equal to the one at [${column}][${row}].`,
      );
    }),
  );
  if (isPositiveDefinite(matrix)) return;
  reader.refuse(path, 'The matrix is not positive definite. Make its diagonal positive, and the other entries smaller.');
}

function readMatrix(reader: Reader, path: Path, written: readonly unknown[][], measure: Measure, isNeeded: boolean): Property {
  const { dimension } = reader.project;
  if (isNeeded && (written.length !== dimension || written.some((row) => row.length !== dimension))) {
    reader.refuse(
      path,
      `A matrix in a ${dimension}D model has ${dimension} rows of ${dimension} values. Give them all, or one value.`,
    );
  }
  const matrix = written.map((entries, row) => entries.map((_, column): Field => reader.field([...path, row, column], measure)));
  if (isNeeded && matrix.flat().every(({ constant }) => constant !== undefined)) {
    checkMatrix(
      reader,
      path,
      matrix.map((row) => row.map(({ constant }) => constant!)),
    );
  }
  return matrix;
}

/** Many materials truly pass no current or solute. */
const passing: Limit = (value) => (value === 0 ? undefined : (notNegative(value) ?? conducting(value)));

const RANGES: Readonly<Record<string, Limit | undefined>> = {
  electricalConductivity: passing,
  diffusivity: passing,
  density: positive,
  specificHeat: positive,
  latentHeat: positive,
  meltingPoint: undefined,
};

/** `studies` are those that read the conductivity. */
function curveOf(reader: Reader, path: Path, { evaluate }: Term, studies: readonly ProjectStudy[]): ConductivityCurve {
  const other = studies.find(({ type }) => type !== 'steady-heat');
  if (other) {
    const cause = `The study ${quoted(other.name)} is ${other.type}, and only steady-heat takes a thermalConductivity that varies with temperature.`;
    reader.blame(path, `${cause} Give the value at a typical temperature.`);
  }
  return { origin: reader.origin(path), at: (temperature) => atTemperature(evaluate, temperature) };
}

/** `studies` are those that use the material. */
export function resolveMaterial(reader: Reader, name: string, studies: readonly ProjectStudy[]): Material {
  const properties: Record<string, Property | undefined> = {};
  const imaginaryParts: Record<string, Field | undefined> = {};
  const lists: Record<string, Field[] | undefined> = {};
  let conductivityCurve: ConductivityCurve | undefined;
  for (const { key, kind, dimension, followsTemperature } of formsFor(reader.project.dimension).material) {
    const path = ['materials', name, key];
    const written = valueAt(reader.project, path);
    const needing = studies.filter(({ type }) =>
      isTimeType(type)
        ? STUDY_PROPERTIES[type].includes(key)
        : !isScatteringType(type) &&
          !isDynamicType(type) &&
          type !== 'radiative-transfer' &&
          STUDY_PROPERTIES[type] !== ELASTIC_KEYS &&
          STUDY_PROPERTIES[type][0] === key,
    );
    const measure = dimension!;
    const waves = studies.flatMap((study) => waveUse(study, key) ?? []);
    if (reader.faults.length >= MOST_FAULTS) break;
    if (written === undefined) {
      const lacking = needing[0] ?? waves.find(({ isNeeded }) => isNeeded)?.study;
      if (!lacking) continue;
      const message = `The study ${quoted(lacking.name)} needs ${key}. Add it, for example "${measure.example}".`;
      reader.faults.push({ path, place: reader.origin(path.slice(0, 2)).place, message });
    } else if (waves.length > 0 && isCompound(written)) {
      reader.blame(
        path,
        `The study ${quoted(waves[0].study.name)} needs a ${key} that is the same in all directions. Give one value.`,
      );
    } else if (isRecord(written) && 'table' in written) {
      properties[key] = reader.attempt(() => readTable(reader, path, measure, needing.length > 0 ? conducting : undefined));
    } else if (isRecord(written)) {
      [properties[key], imaginaryParts[key]] = reader.each(['re', 'im'], (part) => reader.field([...path, part], measure));
      const study = needing.find(({ type }) => type !== 'effective-permittivity');
      if (study) reader.blame(path, `The study ${quoted(study.name)} is static, so it needs a real ${key}. Give one value.`);
    } else if (Array.isArray(written) && kind !== 'property' && kind !== 'matrix') {
      lists[key] = reader.each(written, (_, index) => reader.field([...path, index], measure));
    } else if (Array.isArray(written)) {
      properties[key] = reader.attempt(() => readMatrix(reader, path, written, measure, needing.length > 0));
    } else {
      const limit = key in RANGES && !needing.some(({ type }) => type === 'electric-current') ? RANGES[key] : conducting;
      const isOptical = studies.some(({ type }) => type === 'radiative-transfer' && STUDY_PROPERTIES[type].includes(key));
      const term = reader.attempt(() => reader.timeTerm(path, measure, POSITION | (followsTemperature ? OWN_TEMPERATURE : 0)));
      if (term && term.uses & OWN_TEMPERATURE)
        conductivityCurve = curveOf(reader, path, term, [...needing, ...waves.map(({ study }) => study)]);
      else if (term)
        properties[key] = reader.attempt(() =>
          reader.fieldOf(term, path, measure, needing.length > 0 ? limit : isOptical ? notNegative : waves[0]?.limit),
        );
    }
    const inTime = needing.find(({ type }) => isTimeType(type));
    if (inTime && [properties[key] ?? []].flat(2).some(({ constant }) => constant === undefined))
      reader.blame(
        path,
        `The study ${quoted(inTime.name)} needs one ${key} throughout each body. Split the body into layers, each with its own value.`,
      );
  }
  return {
    name,
    origin: reader.origin(['materials', name]),
    properties,
    ...(conductivityCurve && { conductivityCurve }),
    ...(Object.keys(imaginaryParts).length > 0 && { imaginaryParts }),
    ...(Object.keys(lists).length > 0 && { lists }),
  };
}
