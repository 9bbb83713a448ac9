/** The properties of a material. All are optional: a study asks only for those that it needs. */
import * as z from 'zod';
import { MEASURES, type Measure } from '../measures.ts';
import { isRecord } from '../places.ts';
import { annotated, field, list, values, valueSchema } from './annotations.ts';

const matrixSchema = list(list(valueSchema, 3), 3);
/** `resolve/tables.ts` checks the rest. Only a 1D model has tables, so the type leaves them out. */
const tableSchema = z.custom<never>((value) => isRecord(value) && 'table' in value);
const tensorSchema = z.union([valueSchema, matrixSchema, tableSchema]);
const lossySchema = z.union([valueSchema, matrixSchema, z.strictObject({ re: valueSchema, im: valueSchema }), tableSchema]);

function property<T extends z.ZodType>(schema: T, label: string, dimension: Measure, help: string): T {
  return annotated(schema, { kind: 'property', varies: 'position', label, dimension, help });
}

const { attenuation, number, pressure, speed } = MEASURES;

export const materialSchema = z
  .strictObject({
    thermalConductivity: annotated(tensorSchema, {
      kind: 'property',
      varies: 'position',
      followsTemperature: true,
      label: 'Thermal conductivity',
      dimension: MEASURES.thermalConductivity,
      help: 'Needed for studies of heat.',
    }),
    relativePermittivity: property(lossySchema, 'Relative permittivity', number, '1 in a vacuum.'),
    density: field('Density', MEASURES.density, 'Mass per volume.'),
    specificHeat: field('Specific heat', MEASURES.specificHeat, 'Heat capacity per mass.'),
    latentHeat: field('Latent heat', MEASURES.latentHeat, 'Heat of melting per mass.'),
    meltingPoint: field('Melting point', MEASURES.temperature, 'The temperature at which it melts.'),
    relativePermeability: property(lossySchema, 'Relative permeability', number, '1 in a vacuum.'),
    electricalConductivity: property(tensorSchema, 'Electrical conductivity', MEASURES.electricalConductivity, '1 / resistivity.'),
    youngsModulus: field("Young's modulus", pressure, "One of a pair with Poisson's ratio."),
    poissonsRatio: field("Poisson's ratio", { ...number, example: '0.3' }, "One of a pair with Young's modulus."),
    lameModulus: field("Lamé's first modulus", pressure, 'One of a pair with the shear modulus.'),
    shearModulus: field('Shear modulus', pressure, "One of a pair with Lamé's first modulus."),
    pressureWaveSpeed: field('Pressure wave speed', speed, 'One of a pair with the shear wave speed.'),
    shearWaveSpeed: field('Shear wave speed', speed, 'One of a pair with the pressure wave speed.'),
    youngsModuli: values("Young's moduli", pressure, 'Of an orthotropic material, along x, y and z.', 3, 'normal'),
    poissonsRatios: values(
      "Poisson's ratios",
      number,
      'Of an orthotropic material: yz, xz and xy, with the load along the first.',
      3,
      'shear',
    ),
    shearModuli: values('Shear moduli', pressure, 'Of an orthotropic material: yz, xz and xy.', 3, 'shear'),
    stiffness: annotated(list(list(valueSchema, 6), 6), {
      kind: 'matrix',
      components: 'tensor',
      label: 'Stiffness',
      dimension: pressure,
      help: 'A 6 x 6 matrix in the order xx, yy, zz, yz, xz, xy, with engineering shear.',
    }),
    thermalExpansion: annotated(z.union([valueSchema, list(valueSchema, 6)]), {
      kind: 'value',
      components: 'normal',
      varies: 'position',
      label: 'Thermal expansion',
      dimension: MEASURES.thermalExpansion,
      help: 'Linear strain per kelvin: one value, or a list xx, yy, zz, which may go on with yz, xz, xy.',
    }),
    diffusivity: property(tensorSchema, 'Diffusivity', MEASURES.diffusivity, 'Of a solute or a gas in this material.'),
    soundSpeed: field('Speed of sound', speed, 'In a fluid.'),
    lossFactor: field('Loss factor', number, 'For sound and elastic waves: the stiffness is multiplied by 1 - i times this.'),
    lossTangent: field('Loss tangent', number, 'For electromagnetic waves: the permittivity is multiplied by 1 + i times this.'),
    viscosity: field('Viscosity', MEASURES.viscosity, 'Dynamic viscosity.'),
    darcyPermeability: field('Darcy permeability', MEASURES.area, 'Of a porous medium that a fluid flows through.'),
    massPerLength: field('Mass per length', MEASURES.massPerLength, 'Of a string.'),
    absorptionCoefficient: field('Absorption coefficient', attenuation, 'Radiation absorbed per length of path.'),
    scatteringCoefficient: field('Scattering coefficient', attenuation, 'Radiation scattered per length of path.'),
  })
  .partial();

export type ProjectMaterial = z.infer<typeof materialSchema>;
