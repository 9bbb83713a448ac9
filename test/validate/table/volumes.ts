// Bodies in an unbounded host, and parts that are solved on the grid of their box.
import { range } from '../../../solver/numerics/arrays.ts';
import { circle, sphere } from '../../../solver/studies/conduction/testing/projects.ts';
import { conductingBall } from '../../../solver/studies/inclusions/testing/radial.ts';
import { type Family, logBetween, projectOf } from './family.ts';

const { PI, cos, exp, hypot, sin } = Math;
const wayOf = (random, dimension) => {
  const way = range(dimension).map(() => random.normal());
  return way.map((part) => part / hypot(...way));
};

/** A uniform core in a graded coat, with probes in each, on the surface and outside. */
function gradedDisc(random) {
  const [core, inner, outer] = range(3).map(() => logBetween(random, 0.1, 10));
  const radius = random.between(0.4, 0.6);
  const slope = (outer - inner) / (1 - radius);
  const layers = [
    [radius, core],
    [1, [outer - slope, slope]],
    [Infinity, 1],
  ] as const;
  const probes = [0.15, 0.8, 1, 1.1, 2].map((reach) => wayOf(random, 2).map((part) => reach * part));
  return conductingBall('', layers, wayOf(random, 2), { probes });
}

/** Heated spheres with the host's shear modulus. Each is then a centre of dilatation, whose field passes through the others unchanged. */
function heatedSpheres(random) {
  const [host, heat] = [random.between(0.5, 2), 1e-3];
  const balls = range(3).map((index) => ({
    center: [1.4 * cos((2 * PI * index) / 3), 1.4 * sin((2 * PI * index) / 3), random.between(-0.3, 0.3)],
    radius: random.between(0.7, 1),
    lame: logBetween(random, 0.2, 10),
  }));
  const strainAt = (point) => {
    const strain = Array(6).fill(0);
    for (const { center, radius, lame } of balls) {
      const [own, offset] = [(heat * (lame + 2 / 3)) / (lame + 2), point.map((part, axis) => part - center[axis])];
      const [reach, [x, y, z]] = [hypot(...offset) / radius, offset.map((part) => part / hypot(...offset))];
      [x * x, y * y, z * z, y * z, x * z, x * y].forEach((part, s) => {
        strain[s] += own * (reach < 1 ? Number(s < 3) : (Number(s < 3) - 3 * part) / reach ** 3);
      });
    }
    return strain;
  };
  const points = balls.flatMap(({ center, radius }) =>
    [0.6, 1.15].map((reach) => wayOf(random, 3).map((part, axis) => center[axis] + reach * radius * part)),
  );
  const material = (lameModulus, thermalExpansion) => ({ lameModulus, shearModulus: 1, thermalExpansion });
  const materials = { host: material(host, 0), ...balls.map(({ lame }) => material(lame, heat)) };
  const bodies = balls.map(({ center, radius }, index) => ({
    name: `ball${index}`,
    material: `${index}`,
    shape: sphere(radius, center),
  }));
  const study = { type: 'elasticity', method: 'equivalent-inclusions', temperatureChange: 1, probes: { ...points } };
  return {
    project: { ...projectOf(3, materials, bodies, study, { background: 'host' }), boundaries: {} },
    truths: Object.fromEntries(points.map((point, index) => [`probes.${index}.strain`, strainAt(point)])),
    uncertainty: 1e-12,
  };
}

const SQUARE = { name: 'square', material: 'square', shape: { type: 'rectangle', min: [0, 0], max: [1, 1] } };

/** `field` gives the temperature and its gradient, and `formula` the first on the sides. */
function boxCase(materials, bodies, formula, points, field) {
  const conditions = [{ on: 'square', type: 'temperature', value: formula }];
  const study = { type: 'steady-heat', method: 'phantom-elements', conditions, probes: { ...points } };
  const truths = points.flatMap((point, index) => {
    const [level, ...gradient] = field(...point);
    return [
      [`probes.${index}.temperature`, level],
      [`probes.${index}.temperatureGradient`, gradient],
    ];
  });
  return { project: projectOf(2, materials, [SQUARE, ...bodies], study), truths: Object.fromEntries(truths) };
}

/** With k = exp(2 a . x), u = exp((b - a) . x) needs no source if b is as long as a. */
function gradedSquare(random) {
  const size = random.between(0.5, 2.5);
  const [a, b] = range(2).map(() => wayOf(random, 2).map((part) => size * part));
  const [p, q] = [b[0] - a[0], b[1] - a[1]];
  const points = range(3).map(() => range(2).map(() => random.between(0.05, 0.95)));
  const materials = { square: { thermalConductivity: `exp(2*((${a[0]})*x + (${a[1]})*y))` } };
  return boxCase(materials, [], `exp((${p})*x + (${q})*y)`, points, (x, y) => [1, p, q].map((part) => part * exp(p * x + q * y)));
}

/** The sides are held at the field that the disc has in a unit gradient. */
function discInSquare(random) {
  const [contrast, radius, center] = [
    logBetween(random, 0.03, 30),
    random.between(0.2, 0.3),
    range(2).map(() => random.between(0.45, 0.55)),
  ];
  const dipole = ((1 - contrast) / (1 + contrast)) * radius ** 2;
  const points = [0.5, 1.2, 1.45].map((reach) => wayOf(random, 2).map((part, axis) => center[axis] + reach * radius * part));
  const materials = { square: { thermalConductivity: 1 }, disc: { thermalConductivity: contrast } };
  const formula = `1 + (x - ${center[0]})*(1 + (${dipole})/((x - ${center[0]})^2 + (y - ${center[1]})^2))`;
  return boxCase(materials, [{ name: 'disc', material: 'disc', shape: circle(radius, center) }], formula, points, (...point) => {
    const [x, y] = point.map((part, axis) => part - center[axis]);
    const squared = Math.max(x * x + y * y, radius ** 2);
    const [own, fall] = [1 + dipole / squared, squared > radius ** 2 ? (2 * dipole * x) / squared ** 2 : 0];
    return [1 + x * own, own - fall * x, -fall * y];
  });
}

const COARSE = [1e-1, 5e-2, 3e-2] as const;

export const VOLUMES: readonly Family[] = [
  { name: 'Heat, graded discs', source: 'Radial equations', tolerances: COARSE, make: gradedDisc },
  { name: 'Stress, spheres by their model', source: 'Goodier', tolerances: COARSE, make: heatedSpheres },
  { name: 'Boxes, graded', source: 'Closed form', tolerances: [1e-2, 1e-3, 1e-4], make: gradedSquare },
  { name: 'Boxes, cut by a disc', source: 'Closed form', tolerances: [1e-1, 3e-2, 1e-2], make: discInSquare },
];
