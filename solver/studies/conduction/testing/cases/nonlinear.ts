/** Radiation, and conductivities that vary with temperature, against one-dimensional solutions and manufactured fields. */
import { findZero } from '../../../../numerics/roots.ts';
import { coarseAndSlow, type KnownCase, type Truths, withSettings } from '../audit.ts';
import {
  block,
  circle,
  contact,
  film,
  floating,
  heat,
  heatFlux,
  radiation,
  revolved,
  sphere,
  temperature,
  under,
} from '../projects.ts';

const { PI, log, sqrt, exp } = Math;
const SIGMA = 5.670374419184429e-8;

/** Of a function that changes its sign once between the ends. */
function simpson(valueAt: (x: number) => number, from: number, to: number): number {
  let sum = valueAt(from) + valueAt(to);
  for (let step = 1; step < 2000; step++) sum += (step % 2 === 1 ? 4 : 2) * valueAt(from + ((to - from) * step) / 2000);
  return (sum * (to - from)) / 6000;
}

/** k = a + b T, with its integral from 0 and the inverse of that. */
const linear = (a: number, b: number): { formula: string; of(t: number): number; back(level: number): number } => ({
  formula: `${a} + ${b}*temperature`,
  of: (t) => a * t + (b * t * t) / 2,
  back: (level) => (2 * level) / (a + sqrt(a * a + 2 * b * level)),
});

const BRICK = linear(0.8, 6e-4);
const SLAB = { left: { x: 0 }, right: { x: 0.25 } };
const slabOf = (dimension: 2 | 3): object => block([0, 0, 0].slice(0, dimension), [0.25, 0.5, 0.4].slice(0, dimension));

function furnaceWall(dimension: 2 | 3): KnownCase {
  const loss = (t: number): number => 8 * (t - 300) + 0.85 * SIGMA * (t ** 4 - 300 ** 4);
  const cold = findZero((t) => (BRICK.of(1400) - BRICK.of(t)) / 0.25 - loss(t), 300, 1400);
  const [flux, area] = [loss(cold), dimension === 2 ? 0.5 : 0.2];
  const at = (x: number): number => BRICK.back(BRICK.of(1400) - flux * x);
  const along = (value: number): number[] => [value, 0, 0].slice(0, dimension);
  return {
    name: `a furnace wall in ${dimension}D`,
    uncertainty: 1e-12,
    project: heat(dimension, {
      bodies: { wall: [slabOf(dimension), BRICK.formula] },
      boundaries: { ...SLAB, top: { y: 0.5 } },
      conditions: [temperature('left', 1400), radiation('right', 0.85, 300), film('right', 8, 300)],
      probes: { inside: [0.1, 0.2, 0.3].slice(0, dimension), skin: [0.25, 0.2, 0.3].slice(0, dimension) },
      bodyResults: true,
    }),
    truths: {
      ...under('boundaries.right', { meanTemperature: cold, minTemperature: cold, heatFlow: -flux * area }),
      ...under('boundaries.top', { meanTemperature: simpson(at, 0, 0.25) / 0.25, maxTemperature: 1400, minTemperature: cold }),
      ...under('probes.inside', {
        temperature: at(0.1),
        heatFlux: along(flux),
        temperatureGradient: along(-flux / (0.8 + 6e-4 * at(0.1))),
      }),
      ...under('probes.skin', { temperature: cold, temperatureGradient: along(-flux / (0.8 + 6e-4 * cold)) }),
      ...under('bodies.wall', { meanTemperature: simpson(at, 0, 0.25) / 0.25, meanHeatFlux: along(flux), peakHeatFlux: flux }),
      'boundaries.left.heatFlow': flux * area,
    },
  };
}

/** It is heated throughout, and nothing but radiation sets its level. */
function ballInSpace(dimension: 2 | 3, ambient: number, source: number, [a, b]: readonly number[]): KnownCase {
  const law = linear(a, b);
  const skin = ((source * 0.1) / dimension / (0.7 * SIGMA) + ambient ** 4) ** 0.25;
  const at = (r: number): number => law.back(law.of(skin) + (source * (0.01 - r * r)) / (2 * dimension));
  return {
    name: `a ball of ${source} W/m^3 that radiates to ${ambient} K in ${dimension}D`,
    uncertainty: 1e-12,
    project: heat(dimension, {
      bodies: { ball: [dimension === 2 ? circle(0.1) : sphere(0.1), b === 0 ? a : law.formula] },
      conditions: [radiation('ball', 0.7, ambient)],
      sources: [{ type: 'volume', body: 'ball', value: source }],
      bodyResults: true,
    }),
    truths: {
      'boundaries.ball.meanTemperature': skin,
      'bodies.ball.maxTemperature': at(0),
      'bodies.ball.meanTemperature': simpson((r) => (dimension * at(r) * r ** (dimension - 1)) / 0.1 ** dimension, 0, 0.1),
    },
  };
}

/** Flame inside; a lining, a contact resistance, a steel shell of one conductivity, and lagging that radiates. */
function laggedShell(dimension: 2 | 3): KnownCase {
  const [lining, lagging, round] = [linear(2, -8e-4), linear(0.02, 4e-4), dimension === 2 ? circle : sphere];
  const area = (r: number): number => (dimension === 2 ? 2 * PI * r : 4 * PI * r * r);
  const span = (from: number, to: number): number => (dimension === 2 ? log(to / from) / (2 * PI) : (1 / from - 1 / to) / (4 * PI));
  const inward = (skin: number): Record<string, number> => {
    const flow = area(0.4) * (5 * (skin - 290) + 0.9 * SIGMA * (skin ** 4 - 270 ** 4));
    const shell = lagging.back(lagging.of(skin) + flow * span(0.3, 0.4));
    const behind = shell + (flow * span(0.25, 0.3)) / 40 + (0.02 * flow) / area(0.25);
    const bore = lining.back(lining.of(behind) + flow * span(0.15, 0.25));
    return { flow, shell, behind, bore, excess: area(0.15) * (30 * (1500 - bore) + 0.6 * SIGMA * (1500 ** 4 - bore ** 4)) - flow };
  };
  const skin = findZero((t) => -inward(t).excess || 1, 290, 600);
  const { flow, shell, behind, bore } = inward(skin);
  const inLagging = (r: number): number => lagging.back(lagging.of(skin) + flow * span(r, 0.4));
  const inLining = (r: number): number => lining.back(lining.of(behind) + flow * span(r, 0.25));
  const mean = (at: (r: number) => number, from: number, to: number): number =>
    simpson((r) => at(r) * area(r), from, to) / simpson(area, from, to);
  return {
    name: `a lagged shell of three materials in ${dimension}D`,
    uncertainty: 1e-11,
    project: heat(dimension, {
      bodies: {
        lagging: [round(0.4), lagging.formula],
        steel: [round(0.3), 40],
        lining: [round(0.25), lining.formula],
        bore: [round(0.15)],
      },
      conditions: [
        film('bore', 30, 1500),
        radiation('bore', 0.6, 1500),
        contact('lining', 0.02),
        film('lagging', 5, 290),
        radiation('lagging', 0.9, 270),
      ],
      probes: { wool: [0, 0.35, 0].slice(0, dimension) },
      bodyResults: true,
    }),
    truths: {
      ...under('boundaries.bore', { heatFlow: flow, meanTemperature: bore }),
      ...under('boundaries.lagging', { heatFlow: -flow, maxTemperature: skin }),
      'boundaries.steel.meanTemperature': shell,
      'boundaries.lining.meanTemperature': behind,
      'probes.wool.temperature': inLagging(0.35),
      'bodies.lagging.meanTemperature': mean(inLagging, 0.3, 0.4),
      'bodies.lining.meanTemperature': mean(inLining, 0.15, 0.25),
    },
  };
}

/** A slab between two given temperatures, with the integral of its conductivity. */
function strut(name: string, formula: string, integral: (t: number) => number, [cold, hot]: readonly number[]): KnownCase {
  const flux = (integral(hot) - integral(cold)) / 0.25;
  const at = (x: number): number => findZero((t) => integral(t) - integral(cold) - flux * x, cold, hot + 1e-9);
  // By parts, as the temperature is steep where the conductivity is low.
  const mean = hot - simpson((t) => integral(t) - integral(cold), cold, hot) / (0.25 * flux);
  return {
    name,
    uncertainty: 1e-9,
    project: heat(2, {
      bodies: { strut: [slabOf(2), formula] },
      boundaries: { ...SLAB, top: { y: 0.5 } },
      conditions: [temperature('left', cold), temperature('right', hot)],
      probes: { near: [0.002, 0.2], middle: [0.125, 0.5] },
    }),
    truths: {
      'boundaries.right.heatFlow': flux / 2,
      'boundaries.top.meanTemperature': mean,
      'probes.near.temperature': at(0.002),
      'probes.middle.temperature': at(0.125),
    },
  };
}

/**
 * Two materials meet on y = 0, where T = 400 + 300 x. In each, the integral of k is the real part of its continuation from
 * that line, plus the same harmonic 200 x y + 100 y, which carries heat across.
 */
function manufactured(dimension: 2 | 3): KnownCase {
  const shared = '200*x*y + 100*y';
  const above = `(-1 + sqrt(1 + 0.02*(400 + 300*x + 0.005*((400 + 300*x)^2 - (300*y)^2) + ${shared})))/0.01`;
  const below = `300*log((300*exp(4/3 + x)*cos(y) + ${shared})/300)`;
  const at = (x: number, y: number): number => {
    const carried = 200 * x * y + 100 * y;
    if (y < 0) return 300 * log(exp(4 / 3 + x) * Math.cos(y) + carried / 300);
    return linear(1, 0.01).back(linear(1, 0.01).of(400 + 300 * x) - 450 * y * y + carried);
  };
  const [corner, points] = [
    (...all: number[]): number[] => all.slice(0, dimension),
    { up: [0.3, 0.2], down: [0.8, -0.3], seam: [0.6, 0], skin: [0.45, 0.5] },
  ];
  const truths: Truths = Object.fromEntries(
    Object.entries(points).map(([name, [x, y]]) => [`probes.${name}.temperature`, at(x, y)]),
  );
  return {
    name: `a temperature that varies along the joint of two materials in ${dimension}D`,
    uncertainty: 1e-12,
    project: heat(dimension, {
      bodies: {
        upper: [block(corner(0, 0, 0), corner(1, 0.5, 0.5)), '1 + temperature/100'],
        lower: [block(corner(0, -0.5, 0), corner(1, 0, 0.5)), 'exp(temperature/300)'],
      },
      boundaries: { top: { y: 0.5 }, base: { y: -0.5 }, left: { x: 0 }, right: { x: 1 } },
      conditions: [
        heatFlux('top', `200*x - 350 + 0.5*${SIGMA}*((${above})^4 - 3^4)`),
        radiation('top', 0.5, 3),
        temperature('base', below),
        temperature('left', `y > 0 ? ${above} : ${below}`),
        film('right', 20, `y > 0 ? ${above} + (2400 + 200*y)/20 : ${below} + (300*exp(7/3)*cos(y) + 200*y)/20`),
      ],
      probes: Object.fromEntries(Object.entries(points).map(([name, point]) => [name, corner(...point, 0.2)])),
    }),
    truths: {
      ...truths,
      'probes.seam.heatFlux': corner(-300 * exp(4 / 3 + 0.6), -220, 0),
      'boundaries.top.heatFlow': dimension === 2 ? -250 : -125,
      'boundaries.top.meanTemperature': simpson((x) => at(x, 0.5), 0, 1),
    },
  };
}

/** A solid case of spheres, as circles that are turned about the axis. */
function turned({ name, project, ...rest }: KnownCase): KnownCase {
  const flat = JSON.stringify(project)
    .replaceAll('sphere', 'circle')
    .replaceAll(/\[0,([\d.]+),0\]/g, '[0,$1]');
  const section = revolved({ ...(JSON.parse(flat) as object), dimension: 2 });
  return withSettings({ ...rest, name: name.replace('in 3D', 'by its section'), project: section }, { tolerance: 1e-5 });
}

/** The source is 20 kW/m^3 times the sine of a half wave across the slab, which radiates from both faces. */
function glowingSlab(dimension: 2 | 3): KnownCase {
  const wave = 4 * PI;
  const skin = (2e4 / wave / SIGMA) ** 0.25;
  return {
    name: `a radiating slab with a source that varies in ${dimension}D`,
    isSlow: true,
    uncertainty: 1e-12,
    project: heat(dimension, {
      method: 'auto',
      tolerance: dimension === 2 ? 1e-5 : 3e-2,
      bodies: { slab: [slabOf(dimension), BRICK.formula] },
      boundaries: SLAB,
      conditions: [radiation('left', 1, 0), radiation('right', 1, 0)],
      sources: [{ type: 'volume', body: 'slab', value: '2e4*sin(4*pi*x)' }],
      bodyResults: true,
    }),
    truths: {
      'boundaries.left.meanTemperature': skin,
      'bodies.slab.maxTemperature': BRICK.back(BRICK.of(skin) + 2e4 / wave ** 2),
      'bodies.slab.meanTemperature':
        4 * simpson((x) => BRICK.back(BRICK.of(skin) + (2e4 * Math.sin(wave * x)) / wave ** 2), 0, 0.25),
    },
  };
}

const SOIL = linear(0.5, 0.004);
const SUNLIT = findZero((t) => 0.8 * SIGMA * (t ** 4 + (t + (0.8 * SIGMA * t ** 4 * 0.25) / 0.5) ** 4) - 1361, 0, 400);
const FED = (400 / (0.5 * 0.9 * SIGMA) + 3 ** 4) ** 0.25;
const WIRE = (2000 / (2 * PI * 0.1 * SIGMA) + 300 ** 4) ** 0.25;

export const NONLINEAR: readonly KnownCase[] = [
  furnaceWall(2),
  { ...withSettings(furnaceWall(2), { tolerance: 1e-2 }), name: 'a furnace wall whose iteration stops early' },
  ...coarseAndSlow(furnaceWall(3)),
  ballInSpace(2, 0, 5e3, [15, 0]),
  ballInSpace(2, 3, 1e-2, [1e-4, 1e-5]),
  ballInSpace(2, 300, 5e7, [30, 0.02]),
  { ...ballInSpace(3, 3, 2e5, [0.1, 2e-3]), isSlow: true },
  laggedShell(2),
  { ...laggedShell(3), isSlow: true },
  turned(laggedShell(3)),
  turned(ballInSpace(3, 3, 2e5, [0.1, 2e-3])),
  glowingSlab(2),
  glowingSlab(3),
  manufactured(2),
  { ...manufactured(3), isSlow: true },
  strut('a strut from 4 K to 300 K', '0.06*temperature', (t) => 0.03 * t * t, [4, 300]),
  strut('a conductivity that grows as T^3', '1e-3*temperature^3', (t) => 2.5e-4 * t ** 4, [2, 40]),
  strut('a crystal whose conductivity falls as 1/T', '45000/temperature', (t) => 45000 * log(t), [200, 1200]),
  { ...strut('temperatures that are differences', '1 + temperature/2', (t) => t + (t * t) / 4, [-1, 1]), warning: /falls to -1 K/ },
  {
    ...strut('a conductivity with a step', 'temperature < 500 K ? 1 : 4', (t) => Math.max(t, 4 * t - 1500), [300, 700]),
    isSlow: true,
  },
  {
    name: 'a panel in sunlight that radiates from both faces',
    uncertainty: 1e-12,
    project: heat(2, {
      bodies: { panel: [slabOf(2), 0.5] },
      boundaries: SLAB,
      conditions: [radiation('left', 0.8, 0), heatFlux('left', 1361), radiation('right', 0.8, 0)],
    }),
    truths: { 'boundaries.right.meanTemperature': SUNLIT, 'boundaries.left.heatFlow': 0.4 * SIGMA * SUNLIT ** 4 },
  },
  {
    name: 'two materials at the temperature of their surroundings',
    project: heat(2, {
      bodies: { outer: [circle(1), BRICK.formula], inner: [circle(0.4, [0.2, 0]), '45000/temperature'] },
      conditions: [radiation('outer', 0.5, 700)],
      probes: { inside: [0.2, 0.1] },
    }),
    truths: { 'probes.inside.temperature': 700, 'boundaries.outer.heatFlow': 0 },
  },
  {
    name: 'a heated rod in space, beside one that nothing warms',
    uncertainty: 1e-12,
    project: heat(2, {
      bodies: { warm: [circle(0.1), 400], cold: [circle(0.1, [1, 0]), BRICK.formula] },
      conditions: [radiation('warm', 0.05, 0), heatFlux('warm', 10), radiation('cold', 1, 0)],
    }),
    truths: { 'boundaries.warm.meanTemperature': (200 / SIGMA) ** 0.25, 'boundaries.cold.maxTemperature': 0 },
  },
  {
    name: 'a heater that takes two cryogenic materials far above their bath',
    uncertainty: 1e-12,
    project: heat(2, {
      bodies: { crystal: [slabOf(2), '1e-3*temperature^3'], alloy: [block([0.1, 0], [0.25, 0.5]), '0.06*temperature'] },
      boundaries: SLAB,
      conditions: [heatFlux('left', 5000), film('right', 1e4, 4)],
      tolerance: 1e-4,
    }),
    truths: {
      'boundaries.right.meanTemperature': 4.5,
      'boundaries.left.meanTemperature': ((4.5 ** 2 + 750 / 0.03) ** 2 + 500 / 2.5e-4) ** 0.25,
    },
  },
  {
    name: 'a floating heater on a radiating slab',
    uncertainty: 1e-12,
    project: heat(2, {
      bodies: { slab: [slabOf(2), BRICK.formula] },
      boundaries: SLAB,
      conditions: [floating('left', { heatFlow: 400 }), radiation('right', 0.9, 3)],
    }),
    truths: { 'boundaries.right.meanTemperature': FED, 'boundaries.left.meanTemperature': BRICK.back(BRICK.of(FED) + 200) },
  },
  {
    name: 'a line source in a radiating rod',
    uncertainty: 1e-12,
    project: heat(2, {
      bodies: { rod: [circle(0.1), BRICK.formula] },
      conditions: [radiation('rod', 1, 300)],
      sources: [{ type: 'point', at: [0, 0], value: 2000 }],
      probes: { close: [0.001, 0] },
    }),
    truths: { 'probes.close.temperature': BRICK.back(BRICK.of(WIRE) + (1000 * log(100)) / PI) },
  },
  {
    name: 'a hot ball in endless soil',
    uncertainty: 1e-12,
    project: heat(3, {
      background: SOIL.formula,
      bodies: { ball: [sphere(0.5)] },
      conditions: [temperature('ball', 800)],
      farValue: 280,
      tolerance: 1e-2,
      probes: { away: [0, 0, 2] },
    }),
    truths: {
      'boundaries.ball.heatFlow': 2 * PI * (SOIL.of(800) - SOIL.of(280)),
      'probes.away.temperature': SOIL.back(0.25 * SOIL.of(800) + 0.75 * SOIL.of(280)),
    },
  },
];
