// Repeating cells, by each method for composites.
import { range } from '../../../solver/numerics/arrays.ts';
import { circle, diagonal, sphere } from '../../../solver/studies/conduction/testing/projects.ts';
import { cylinderArray, equalShear, fourSquares, LATTICES, mirroredCell, sphereArray } from './cell-truths.ts';
import { type Family, logBetween, projectOf } from './family.ts';

const { PI, sqrt } = Math;
const anywhere = (random, dimension) => range(dimension).map(() => random.between(0, 1));

function cellOf(dimension, materials, bodies, study, cell: object = { size: Array(dimension).fill(1) }) {
  return { ...projectOf(dimension, materials, bodies, study, { background: 'matrix', cell }), boundaries: {} };
}

function conducting(method, dimension, contrast, shapes, along, cell?) {
  const materials = { matrix: { thermalConductivity: 1 }, filler: { thermalConductivity: contrast } };
  const bodies = shapes.map((shape, index) => ({ name: `body${index}`, material: 'filler', shape }));
  return {
    project: cellOf(dimension, materials, bodies, { type: 'effective-conductivity', method }, cell),
    truths: { 'values.conductivity': diagonal(...Array(dimension).fill(along)) },
  };
}

/** The gap is a share of the spacing, and the contrast lies between `most` and its reciprocal. */
const cylinders = (method, gaps, most) => (random, seed) => {
  const lattice = seed % 2 ? 'hexagonal' : 'square';
  const [radius, contrast] = [(1 - logBetween(random, gaps[0], gaps[1])) / 2, logBetween(random, 1 / most, most)];
  const vectors = [
    [1, 0],
    [seed % 2 ? 0.5 : 0, LATTICES[lattice].area],
  ];
  const along = cylinderArray(lattice, radius, contrast);
  return { ...conducting(method, 2, contrast, [circle(radius, anywhere(random, 2))], along, { vectors }), uncertainty: 1e-13 };
};

const spheres = (method) => (random) => {
  const [fraction, contrast] = [random.between(0.1, 0.25), logBetween(random, 0.03, 30)];
  const shape = sphere(Math.cbrt((3 * fraction) / (4 * PI)), anywhere(random, 3));
  return { ...conducting(method, 3, contrast, [shape], sphereArray(fraction, contrast)), uncertainty: 3e-5 };
};

/** A square array of squares that fill a quarter, seen in a cell that is turned against it, so that their sides cut the grid. */
const squares = (method) => (random) => {
  const [contrast, [x, y], half] = [logBetween(random, 0.01, 100), anywhere(random, 2), sqrt(2) / 8];
  const shapes = [0, 0.5].map((shift) => ({
    type: 'rectangle',
    min: [x + shift - half, y + shift - half],
    max: [x + shift + half, y + shift + half],
    rotate: PI / 4,
  }));
  return conducting(method, 2, contrast, shapes, fourSquares([contrast, 1, 1, 1])[0]);
};

/** Four squares in an image, of as many materials as are given. Where they meet, the field is infinite. */
const voxels = (method, phases) => (random, seed) => {
  const conductivities = range(phases).map(() => logBetween(random, 1 / 3, 3));
  const [side, layout] = [2 * random.pick([2, 5, 12]), phases === 4 ? [0, 1, 2, 3] : [0, 1, 1, seed % 2]];
  const data = Uint8Array.from(
    range(side * side),
    (at) => layout[Number(2 * (at % side) >= side) + 2 * Number(2 * at >= side * side)],
  );
  const image = { file: 'scan.raw', size: [side, side], voxelSize: 1e-6, phases: { ...range(phases).map((phase) => `m${phase}`) } };
  const materials = Object.fromEntries(conductivities.map((value, phase) => [`m${phase}`, { thermalConductivity: value }]));
  const studies = [{ name: 'study', type: 'effective-conductivity', method }];
  return {
    project: { version: 1, dimension: 2, materials, bodies: [{ name: 'scan', image }], studies },
    files: { 'scan.raw': data },
    truths: { 'values.conductivity': diagonal(...fourSquares(layout.map((phase) => conductivities[phase]))) },
  };
};

/** An elliptic fibre, or every fourth time a pore. */
async function fibres(random, seed) {
  const shape = { type: 'ellipse', center: [0.5, 0.5], radii: range(2).map(() => random.between(0.2, 0.45)) };
  const materials = {
    matrix: { youngsModulus: 1, poissonsRatio: random.between(0.2, 0.4) },
    fibre: { youngsModulus: logBetween(random, 0.03, 100), poissonsRatio: random.between(0.1, 0.4) },
  };
  const body = { name: 'fibre', shape, ...(seed % 4 < 3 && { material: 'fibre' }) };
  const moved = { ...body, shape: { ...shape, center: anywhere(random, 2) } };
  return {
    project: cellOf(2, materials, [moved], { type: 'effective-stiffness', method: 'phantom-elements', plane: 'strain' }),
    truths: { 'values.stiffness': await mirroredCell(materials, body) },
    uncertainty: 1e-5,
  };
}

/** A turned ellipsoid or box, with the shear modulus of the matrix. */
function grains(random, seed) {
  const [radii, center] = [range(3).map(() => random.between(0.2, seed % 2 ? 0.28 : 0.45)), anywhere(random, 3)];
  const [outer, inner] = [random.between(0.5, 3), logBetween(random, 0.1, 50)];
  const rotate = { axis: random.values(3), angle: random.between(0, 3) };
  const [min, max] = [-1, 1].map((sign) => center.map((part, axis) => part + sign * radii[axis]));
  const shape = seed % 2 ? { type: 'box', min, max, rotate } : { type: 'ellipsoid', center, radii, rotate };
  const fraction = (seed % 2 ? 8 : (4 * PI) / 3) * radii[0] * radii[1] * radii[2];
  const materials = { matrix: { lameModulus: outer, shearModulus: 1 }, grain: { lameModulus: inner, shearModulus: 1 } };
  const study = { type: 'effective-stiffness', method: 'phantom-elements' };
  const truth = equalShear(3, [
    [1 - fraction, outer],
    [fraction, inner],
  ]);
  return {
    project: cellOf(3, materials, [{ name: 'grain', material: 'grain', shape }], study),
    truths: { 'values.stiffness': truth },
  };
}

const [SERIES, FINE, COARSE] = [
  [1e-2, 1e-4, 1e-6],
  [3e-2, 1e-2, 1e-3],
  [1e-1, 3e-2, 1e-2],
] as const;
const RAYLEIGH = "Rayleigh's equations";

export const CELLS: readonly Family[] = [
  ...['functional-equations', 'images'].map((method): Family => ({
    name: `Cells, ${method}`,
    source: RAYLEIGH,
    tolerances: SERIES,
    seeds: 12,
    make: cylinders(method, [1e-3, 0.1], 1000),
  })),
  ...['continued-fraction', 'phantom-elements'].flatMap((method, index): Family[] => [
    { name: `Cells, ${method}`, source: RAYLEIGH, tolerances: FINE, seeds: 6, make: cylinders(method, [0.1, 0.6], 30) },
    { name: `Cells of squares, ${method}`, source: 'Obnosov', tolerances: FINE, make: squares(method) },
    { name: `Cells of voxels, ${method}`, source: 'Mortola and Steffé', tolerances: COARSE, make: voxels(method, 2 + 2 * index) },
    { name: `Cells in 3D, ${method}`, source: 'Sangani and Acrivos', tolerances: COARSE, seeds: 3, make: spheres(method) },
  ]),
  { name: 'Elastic cells, 2D', source: 'Boundary elements', tolerances: FINE, make: fibres },
  { name: 'Elastic cells, 3D', source: 'Hill', tolerances: COARSE, seeds: 2, make: grains },
];
