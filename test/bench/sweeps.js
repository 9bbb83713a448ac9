// The sweeps that `npm run bench` times by both methods.

const uniform = (min, max) => ({ distribution: 'uniform', min, max });

/** A union of parts with the condition `heating` where its last coordinate is 0, and a film on the rest. */
function heatSink({ dimension, parameters, conductivity, parts, heating, tolerance, sweep }) {
  const conditions = [
    { on: 'bottom', ...heating },
    { on: 'rest', type: 'convection', coefficient: 'film', ambient: 300 },
  ];
  return {
    version: 1,
    dimension,
    parameters,
    materials: { metal: { thermalConductivity: conductivity } },
    bodies: [{ name: 'sink', material: 'metal', shape: { type: 'union', of: parts } }],
    boundaries: { bottom: { ['xyz'[dimension - 1]]: 0 }, rest: { exposed: true, except: ['bottom'] } },
    studies: [{ name: 'study', type: 'steady-heat', tolerance, conditions, sweep }],
  };
}

/** The section of a heat sink, over the height of its fins, the film coefficient and the conductivity. */
export function finnedBase(method, draws) {
  const rectangle = (min, max) => ({ type: 'rectangle', min, max });
  const fins = Array.from({ length: 10 }, (_, fin) => rectangle([0.002 + 0.006 * fin, 0.004], [0.004 + 0.006 * fin, 'top']));
  return heatSink({
    dimension: 2,
    parameters: { top: 0.02, film: 100, conductivity: 20 },
    conductivity: 'conductivity',
    parts: [rectangle([0, 0], [0.06, 0.004]), ...fins],
    heating: { type: 'heat-flux', value: 2e4 },
    tolerance: 1e-6,
    sweep: { method, draws, parameters: { top: uniform(0.018, 0.022), film: uniform(50, 150), conductivity: uniform(15, 30) } },
  });
}

/** A solid base with two fins, over their height and the film coefficient. */
export function finnedSolid(method, draws) {
  const box = (from, to, top) => ({ type: 'box', min: [from, 0, 0], max: [to, 0.03, top] });
  return heatSink({
    dimension: 3,
    parameters: { top: 0.025, film: 60 },
    conductivity: 50,
    parts: [box(0, 0.03, 0.005), box(0.005, 0.009, 'top'), box(0.021, 0.025, 'top')],
    heating: { type: 'temperature', value: 350 },
    tolerance: 1e-3,
    sweep: { method, draws, parameters: { top: uniform(0.02, 0.03), film: uniform(20, 100) } },
  });
}
