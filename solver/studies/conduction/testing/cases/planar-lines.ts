/** Lines of no thickness in a 2D plate, with each condition. */
import { type KnownCase } from '../audit.ts';
import { block, contact, film, floating, heatFlux, polyline, temperature, under, type Sketch } from '../projects.ts';
import { ENDS, SQUARE, square } from './blocks.ts';

function slit(name: string, conditions: object[], truths: KnownCase['truths'], rest: Partial<Sketch> = {}): KnownCase {
  const bodies = { plate: [SQUARE, 2], cut: [polyline([0.4, 0], [0.4, 1])] } as const;
  return {
    name,
    truths,
    project: square({ bodies, conditions: [...ENDS, ...conditions], probes: { before: [0.2, 0.5], after: [0.7, 0.5] }, ...rest }),
  };
}

export const PLANAR_LINES: readonly KnownCase[] = [
  slit('an insulated line right across', [], {
    'probes.before.temperature': 400,
    'probes.after.temperature': 300,
    'boundaries.left.heatFlow': 0,
  }),
  slit('a fixed line right across', [temperature('cut', 500)], {
    'probes.before.temperature': 450,
    'boundaries.cut.heatFlow': 500 + 2000 / 3,
  }),
  slit('a heated line right across', [heatFlux('cut', 10)], {
    'probes.before.temperature': 401,
    'probes.after.temperature': 301.5,
    'boundaries.cut.heatFlow': 20,
  }),
  slit('a cooled line right across', [film('cut', 5, 300)], {
    'probes.before.temperature': 375,
    'boundaries.cut.heatFlow': -250,
    'boundaries.cut.meanTemperature': 325,
  }),
  slit('a floating line with a flow', [floating('cut', { heatFlow: 50 })], {
    'boundaries.cut.meanTemperature': 366,
    'boundaries.cut.heatFlow': 50,
  }),
  slit('a resistive line right across', [contact('cut', 0.5)], {
    'boundaries.left.heatFlow': 100,
    'probes.after.temperature': 315,
    'boundaries.cut.heatFlow': 0,
  }),
  slit(
    'a fixed line on an interface',
    [temperature('cut', 500)],
    { 'boundaries.cut.heatFlow': 500 + 2000, 'probes.after.temperature': 400 },
    { bodies: { plate: [SQUARE, 2], second: [block([0.4, 0], [1, 1]), 6], cut: [polyline([0.4, 0], [0.4, 1])] } },
  ),
  slit(
    'an insulated line along the flow, ending on a face',
    [],
    { 'boundaries.left.heatFlow': 200, 'probes.before.heatFlux': [200, 0], 'boundaries.cut.meanTemperature': 370 },
    { bodies: { plate: [SQUARE, 2], cut: [polyline([0, 0.5], [0.6, 0.5])] } },
  ),
  slit(
    'a floating line that crosses an insulated one',
    [floating('cut')],
    { 'boundaries.left.heatFlow': 200, 'boundaries.cut.meanTemperature': 360, 'probes.after.temperature': 330 },
    { bodies: { plate: [SQUARE, 2], cut: [polyline([0.4, 0.2], [0.4, 0.8])], other: [polyline([0.1, 0.4], [0.9, 0.4])] } },
  ),
  {
    name: 'an insulated line along an interface parts it',
    project: square({
      bodies: { plate: [SQUARE, 2], second: [block([0.4, 0], [1, 1]), 6], cut: [polyline([0.4, 0], [0.4, 1])] },
      conditions: [...ENDS, { on: 'cut', type: 'insulated' }],
    }),
    truths: { 'boundaries.left.heatFlow': 0, 'boundaries.cut.minTemperature': 300, 'boundaries.cut.maxTemperature': 400 },
  },
  {
    name: 'a floating end with a flow',
    project: square({ conditions: [temperature('left', 300), floating('right', { heatFlow: 10 })] }),
    truths: under('boundaries.right', { heatFlow: 10, meanTemperature: 305, maxTemperature: 305 }),
  },
];
