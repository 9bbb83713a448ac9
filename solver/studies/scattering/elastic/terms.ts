/**
 * The layer potentials of elastic and thermoelastic waves, and their Galerkin form, after Bao, Xu and Yin (2019).
 *
 * The scattered field is the double layer of the jumps (u, T) less the single layer of the jumps of their fluxes (t, dT/dn), each
 * front less back. Integration by parts moves every tangential derivative onto the densities: the curls c(u_j) = n x grad u_j and
 * Guenter's derivative (Mu)_i = n_j d_i u_j - n_i d_j u_j. Every kernel of the form is then weakly singular. With E the Green's
 * tensor, F = gs - gp, Y the coupling kernel and H that of heat (solid.ts), and gradients by the field point,
 *
 *   u = E (2 Mu - t) + grad F (u.n) + dgs/dn u - gs Mu + grad Y dT/dn - grad Y x c(T) + laplace Y n T
 *   T = grad Y . (2 Mu - t) + ks^2 Y (u.n) - H dT/dn + dH/dn T
 *
 * The form is the mean traction and heat flux of that field tested with jumps, less its mean tested with fluxes. It is symmetric.
 */
import type { Derivative, Term } from '../../../boundary/waves/form.ts';
import type { Complex } from '../../../model/results.ts';
import { range } from '../../../numerics/arrays.ts';
import { complex, modulus, ONE, product, square, stretched, sum } from '../../../numerics/complex.ts';
import { PAIRS } from '../../common/stiffness.ts';
import { HEAT, KERNEL, type Solid } from './solid.ts';

/** The numbers of the densities of component j. All but the value carry the Jacobian. */
export const DENSITY = {
  value: (j: number): number => j,
  /** That of a traction is the traction over i, so that Burton and Miller's test functions are real. */
  flux: (j: number): number => 4 + j,
  curl: (axis: number, j: number): number => 8 + 3 * j + axis,
  alongNormal: (axis: number, j: number): number => 20 + 3 * j + axis,
  guenter: (axis: number): number => 32 + axis,
  /** u.n, and the sum of c(u_j)_j. */
  normalPart: 35,
  normalCurl: 36,
  count: 37,
} as const;

const { value, flux, curl, alongNormal, guenter, normalPart, normalCurl } = DENSITY;

export const fluxFactor = (j: number): Complex => (j === HEAT ? ONE : complex(0, 1));

/** A sum of potentials of densities. */
type Potential = readonly Omit<Term, 'test'>[];

const AXES = range(3);
const derivativeBy = (axes: readonly number[]): Derivative =>
  axes
    .map((axis) => 'xyz'[axis])
    .toSorted()
    .join('') as Derivative;

const layer = (trial: number, kernel: number, ...axes: number[]): Potential => [
  { trial, kernel, derivative: derivativeBy(axes), coefficient: ONE },
];
const doubleLayer = (j: number, kernel: number): Potential => [
  { trial: value(j), kernel, derivative: 'trialNormal', coefficient: ONE },
];

function times(factor: Complex | number, ...parts: Potential[]): Potential {
  const scale = typeof factor === 'number' ? complex(factor) : factor;
  return parts.flat().map((part) => ({ ...part, coefficient: product(scale, part.coefficient) }));
}

const singleLayer = (j: number, kernel: number, ...axes: number[]): Potential =>
  times(fluxFactor(j), layer(flux(j), kernel, ...axes));

/** Of 2 Mu - t. */
const forceLayer = (j: number, kernel: number, ...axes: number[]): Potential => [
  ...times(2, layer(guenter(j), kernel, ...axes)),
  ...times(-1, singleLayer(j, kernel, ...axes)),
];

/** Component i of the curl of the potential of c(u_j). */
function curlOfCurls(i: number, j: number, kernel: number): Potential {
  const [next, last] = [(i + 1) % 3, (i + 2) % 3];
  return [...layer(curl(last, j), kernel, next), ...times(-1, layer(curl(next, j), kernel, last))];
}

/** The divergence of the potential Y of n T, and its gradient by parts. */
const heatDipoles = (): Potential => AXES.flatMap((axis) => layer(alongNormal(axis, HEAT), KERNEL.coupling, axis));
const heatDipoleGradient = (i: number): Potential =>
  times(-1, curlOfCurls(i, HEAT, KERNEL.coupling), layer(alongNormal(i, HEAT), KERNEL.couplingLaplacian));

function displacement(solid: Solid, i: number): Potential {
  return [
    ...layer(guenter(i), KERNEL.shear),
    ...times(-1, singleLayer(i, KERNEL.shear)),
    ...AXES.flatMap((j) => forceLayer(j, KERNEL.potential, i, j)),
    ...layer(normalPart, KERNEL.difference, i),
    ...doubleLayer(i, KERNEL.shear),
    ...(solid.heat ? [...singleLayer(HEAT, KERNEL.coupling, i), ...heatDipoleGradient(i)] : []),
  ];
}

function temperature(solid: Solid): Potential {
  return [
    ...AXES.flatMap((j) => forceLayer(j, KERNEL.coupling, j)),
    ...times(square(solid.shearWavenumber), layer(normalPart, KERNEL.coupling)),
    ...times(-1, singleLayer(HEAT, KERNEL.heat)),
    ...doubleLayer(HEAT, KERNEL.heat),
  ];
}

/** The derivative of u_i along an axis. That of its double layer is taken by parts. */
function slope(solid: Solid, i: number, axis: number): Potential {
  return displacement(solid, i).flatMap((part) =>
    part.derivative === 'trialNormal'
      ? [...curlOfCurls(axis, i, KERNEL.shear), ...times(square(solid.shearWavenumber), layer(alongNormal(axis, i), KERNEL.shear))]
      : [{ ...part, derivative: derivativeBy([...part.derivative.split('').map((name) => 'xyz'.indexOf(name)), axis]) }],
  );
}

/** L div u - G T, which has a short form of its own that stays accurate as the solid becomes incompressible. */
function compression(solid: Solid): Potential {
  const inertia = square(solid.shearWavenumber);
  const by = (kernel: number): Potential => [
    ...AXES.flatMap((j) => forceLayer(j, kernel, j)),
    ...times(inertia, layer(normalPart, kernel)),
  ];
  return [
    ...by(KERNEL.shear),
    ...times(-1, by(KERNEL.difference)),
    ...(solid.heat ? times(stretched(inertia, -1), singleLayer(HEAT, KERNEL.coupling), heatDipoles()) : []),
  ];
}

function stress(solid: Solid, i: number, j: number): Potential {
  if (i !== j) return [...slope(solid, i, j), ...slope(solid, j, i)];
  return [...compression(solid), ...AXES.filter((axis) => axis !== i).flatMap((axis) => times(-2, slope(solid, axis, axis)))];
}

const tested = (test: number, ...parts: Potential[]): Term[] => parts.flat().map((part) => ({ ...part, test }));

function transposed({ test, trial, kernel, derivative, coefficient }: Term): Term {
  if (derivative === 'trialNormal') return { test: trial, trial: test, kernel, derivative: 'testNormal', coefficient };
  return { test: trial, trial: test, kernel, derivative, coefficient: stretched(coefficient, (-1) ** derivative.length) };
}

function merged(terms: readonly Term[]): Term[] {
  const byKey = new Map<string, Term>();
  for (const term of terms) {
    const key = [term.test, term.trial, term.kernel, term.derivative].join();
    const earlier = byKey.get(key);
    byKey.set(key, earlier ? { ...term, coefficient: sum(earlier.coefficient, term.coefficient) } : term);
  }
  return [...byKey.values()].filter(({ coefficient }) => modulus(coefficient) > 0);
}

/** The outputs are a state in scaled units: the displacement, then the stresses and the temperature if those are asked for. */
export function fieldTerms(solid: Solid, isWholeState: boolean): Term[] {
  const rest = isWholeState ? [...PAIRS.map(([i, j]) => stress(solid, i, j)), ...(solid.heat ? [temperature(solid)] : [])] : [];
  const terms = [...AXES.map((i) => displacement(solid, i)), ...rest].flatMap((potential, output) => tested(output, potential));
  // The stresses need all second derivatives of Y. Taking its Laplacian from those keeps within the operator's channels.
  const isLaplacian = ({ kernel, derivative }: Term): boolean =>
    isWholeState && kernel === KERNEL.couplingLaplacian && derivative === '';
  const bySeconds = ({ test, trial, coefficient }: Term): Term[] =>
    tested(test, times(stretched(coefficient, -1), ...AXES.map((axis) => layer(trial, KERNEL.coupling, axis, axis))));
  return merged(terms.flatMap((term) => (isLaplacian(term) ? bySeconds(term) : term)));
}

/** The regularised hypersingular operator, with the sign of the traction of the double layer. */
function hypersingularTerms(solid: Solid): Term[] {
  const inertia = square(solid.shearWavenumber);
  const withTransposes = (terms: Term[]): Term[] => [...terms, ...terms.map(transposed)];
  const elastic = [
    ...AXES.flatMap((i) =>
      AXES.flatMap((j) => [
        ...tested(guenter(i), times(4, layer(guenter(j), KERNEL.potential, i, j))),
        ...tested(curl(i, j), times(-2, layer(curl(j, i), KERNEL.shear))),
        ...tested(
          alongNormal(i, j),
          times(inertia, layer(alongNormal(i, j), KERNEL.shear), layer(alongNormal(j, i), KERNEL.shear)),
        ),
      ]),
    ),
    ...tested(normalCurl, layer(normalCurl, KERNEL.shear)),
    ...tested(normalPart, times(stretched(inertia, -1), layer(normalPart, KERNEL.shear), layer(normalPart, KERNEL.difference))),
    ...withTransposes(AXES.flatMap((i) => tested(guenter(i), times(2, layer(normalPart, KERNEL.difference, i))))),
  ];
  if (!solid.heat) return elastic;
  return [
    ...elastic,
    ...withTransposes([
      ...AXES.flatMap((i) => tested(guenter(i), times(2, heatDipoleGradient(i)))),
      ...tested(normalPart, times(stretched(inertia, -1), heatDipoles())),
    ]),
    ...AXES.flatMap((axis) => [
      ...tested(curl(axis, HEAT), times(-1, layer(curl(axis, HEAT), KERNEL.heat))),
      ...tested(alongNormal(axis, HEAT), layer(alongNormal(axis, HEAT), KERNEL.heatLaplacian)),
    ]),
  ];
}

export const isFlux = (density: number): boolean => density >= flux(0) && density <= flux(HEAT);

export function formTerms(solid: Solid): Term[] {
  const means = [...AXES.map((i) => displacement(solid, i)), ...(solid.heat ? [temperature(solid)] : [])];
  const byFluxes = means.flatMap((mean, j) => tested(flux(j), times(stretched(fluxFactor(j), -1), mean)));
  return merged([...hypersingularTerms(solid), ...byFluxes, ...byFluxes.filter(({ trial }) => !isFlux(trial)).map(transposed)]);
}
