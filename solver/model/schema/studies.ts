/** The studies, with their conditions and sources. */
import * as z from 'zod';
import { MEASURES } from '../measures.ts';
import { annotated, field, list, value, variant, vector } from './annotations.ts';
import { cellStudies } from './cell-studies.ts';
import { currentStudy, type ProjectCurrentCondition } from './current.ts';
import {
  elastodynamicStudy,
  flowStudy,
  layeredStudy,
  type ProjectDynamicCondition,
  type ProjectDynamicSource,
} from './dynamics.ts';
import { elasticStudy, type ProjectElasticCondition, type ProjectEigenstrain } from './elasticity.ts';
import { integralStudy } from './integrals.ts';
import { radiationStudy } from './radiation.ts';
import { groundLevel, type ProjectWaveCondition, type ProjectWaveSource, scatteringStudies } from './scattering.ts';
import { commonKeys, contactResistance, FAR_HELP, GRADIENT_HELP, on, potentialKeys, sourceBody } from './study-keys.ts';
import { meltingStudy, transientStudy, type ProjectTransientSource } from './transient.ts';
import { gradedJoint } from './walls.ts';

export { DEFAULT_TOLERANCE, probeSchema } from './study-keys.ts';

const sourcePoint = vector('At', 'The position of the source.');
const heatFlowPerDepth = { planarDimension: MEASURES.heatFlowPerDepth, wallDimension: MEASURES.heatFlux };
const chargePerDepth = { planarDimension: MEASURES.chargePerDepth, wallDimension: MEASURES.surfaceCharge };

const heatCondition = z.discriminatedUnion('type', [
  variant(
    'temperature',
    { label: 'Temperature', help: 'Holds the boundary at a given temperature.' },
    {
      on,
      value: field('Temperature', MEASURES.temperature, 'A value, or a formula in x, y and z.'),
    },
  ),
  variant(
    'convection',
    { label: 'Convection', help: 'Exchanges heat with a fluid through a film.' },
    {
      on,
      coefficient: field('Film coefficient', MEASURES.filmCoefficient, 'About 10 W/(m^2 K) in still air.'),
      ambient: field('Ambient temperature', MEASURES.temperature, 'The temperature of the fluid away from the surface.'),
    },
  ),
  variant(
    'radiation',
    { label: 'Radiation', help: 'Radiates to large surroundings. It adds to convection or a heat flux on the same face.' },
    {
      on: annotated(on, {
        kind: 'reference',
        refers: 'boundary',
        label: 'On',
        help: 'The boundary that radiates. Its faces do not see each other.',
      }),
      emissivity: field('Emissivity', MEASURES.emissivity, 'From 0 for a mirror to 1 for a black surface.'),
      ambient: field('Ambient temperature', MEASURES.temperature, 'The temperature of the surroundings that the face sees.'),
    },
  ),
  variant(
    'heat-flux',
    { label: 'Heat flux', help: 'Puts a given power per area into the material.' },
    {
      on,
      value: field('Heat flux', MEASURES.heatFlux, 'Positive into the material.'),
    },
  ),
  variant(
    'floating',
    { label: 'Floating temperature', help: 'Each connected piece finds one temperature of its own.' },
    {
      on,
      heatFlow: value('Heat flow', MEASURES.heatFlow, 'Positive into the material.', {
        ...heatFlowPerDepth,
        default: 0,
      }).optional(),
    },
  ),
  variant('insulated', { label: 'Insulated', help: 'No heat crosses. This holds wherever there is no other condition.' }, { on }),
  contactResistance,
  gradedJoint,
]);

const electricCondition = z.discriminatedUnion('type', [
  variant(
    'potential',
    { label: 'Potential', help: 'Holds a conductor at a given potential.' },
    {
      on,
      value: field('Potential', MEASURES.potential, 'A value, or a formula in x, y and z.'),
    },
  ),
  variant(
    'floating',
    { label: 'Floating conductor', help: 'Each connected piece finds one potential of its own.' },
    {
      on,
      charge: value('Charge', MEASURES.charge, 'The net charge on the conductor.', { ...chargePerDepth, default: 0 }).optional(),
    },
  ),
  variant(
    'surface-charge',
    { label: 'Surface charge', help: 'A given charge per area, on a surface or an interface.' },
    {
      on,
      value: field('Charge per area', MEASURES.surfaceCharge, 'A value, or a formula in x, y and z.'),
    },
  ),
  variant('insulated', { label: 'Insulated', help: 'No field crosses. This holds wherever there is no other condition.' }, { on }),
  gradedJoint,
]);

const heatSource = z.discriminatedUnion('type', [
  variant(
    'volume',
    { label: 'Volume source', help: 'Heat made throughout a body.' },
    {
      body: sourceBody,
      value: field('Power per volume', MEASURES.heatDensity, 'Negative for a sink.'),
    },
  ),
  variant(
    'point',
    { label: 'Point source', help: 'Heat made at a point; in 2D along a line, and in 1D over a surface.' },
    {
      at: sourcePoint,
      value: value('Power', MEASURES.heatFlow, 'Negative for a sink.', heatFlowPerDepth),
    },
  ),
]);

const electricSource = z.discriminatedUnion('type', [
  variant(
    'volume',
    { label: 'Volume charge', help: 'Charge spread throughout a body.' },
    {
      body: sourceBody,
      value: field('Charge per volume', MEASURES.chargeDensity, 'Free charge.'),
    },
  ),
  variant(
    'point',
    { label: 'Point charge', help: 'Charge at a point; in 2D along a line, and in 1D over a surface.' },
    {
      at: sourcePoint,
      value: value('Charge', MEASURES.charge, 'Free charge.', chargePerDepth),
    },
  ),
]);

const common = commonKeys([
  'boundary-elements',
  'fourier-filter',
  'norm-preserving',
  'images',
  'gaussian-volume',
  'phantom-elements',
]);

export const studySchema = z.discriminatedUnion('type', [
  variant(
    'steady-heat',
    { label: 'Steady heat', help: 'Temperatures and heat flows once nothing changes any more.' },
    {
      ...common,
      conditions: list(heatCondition).optional(),
      sources: list(heatSource).optional(),
      appliedGradient: vector('Applied gradient', GRADIENT_HELP, MEASURES.temperatureGradient).optional(),
      farValue: value('Far temperature', MEASURES.temperature, FAR_HELP, { default: 0 }).optional(),
    },
  ),
  variant(
    'electrostatics',
    { label: 'Electrostatics', help: 'Potentials, fields, charges and capacitances.' },
    {
      ...common,
      conditions: list(electricCondition).optional(),
      sources: list(electricSource).optional(),
      ...potentialKeys('The conductors of the capacitance matrix'),
      ground: annotated(z.strictObject(groundLevel), {
        kind: 'group',
        label: 'Ground',
        help: 'An endless plane at 0 V, below the bodies or under their feet. Needs a background.',
      }).optional(),
    },
  ),
  currentStudy,
  transientStudy,
  meltingStudy,
  elasticStudy,
  integralStudy,
  ...cellStudies,
  ...scatteringStudies,
  layeredStudy,
  elastodynamicStudy,
  flowStudy,
  radiationStudy,
]);

export type ProjectStudy = z.infer<typeof studySchema>;
export type ProjectConductionCondition = z.infer<typeof heatCondition | typeof electricCondition> | ProjectCurrentCondition;
export type ProjectCondition =
  ProjectConductionCondition | ProjectElasticCondition | ProjectWaveCondition | ProjectDynamicCondition;
export type ProjectConductionSource = z.infer<typeof heatSource | typeof electricSource>;
export type ProjectSource =
  ProjectConductionSource | ProjectEigenstrain | ProjectTransientSource | ProjectWaveSource | ProjectDynamicSource;

/** The types of condition or source that a study takes. */
export function partsOf(study: z.ZodObject, key: 'conditions' | 'sources'): readonly z.ZodObject[] {
  return study.shape[key]?.unwrap().element.options ?? [];
}
