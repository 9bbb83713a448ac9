/** The options of a choice as a user reads them. A project holds them as keys, such as "simple-cubic". */
import { prettyUnit } from '../../../solver/model/format.ts';

const WORDS = new Map([
  ['plane stress', 'Plane stress: a thin plate'],
  ['plane strain', 'Plane strain: a long body, held at its ends'],
  ['plane generalized-strain', 'Generalized plane strain: free ends'],
  ['lattice body-centered-cubic', 'Body-centred cubic'],
  ['lattice face-centered-cubic', 'Face-centred cubic'],
  ['method each', 'Solve each sample'],
  ['distribution log-uniform', 'Log-uniform'],
]);
const IN_THE_PLANE = new Map([
  ['particle sphere', 'Circle'],
  ['particle spheroid', 'Ellipse'],
]);

export function wordsOfOption(key: string, option: string, dimension: number): string {
  if (key === 'unit') return prettyUnit(option);
  if (/^[xyz]+$/.test(option)) return option;
  const own = (dimension === 2 && IN_THE_PLANE.get(`${key} ${option}`)) || WORDS.get(`${key} ${option}`);
  return own ?? option.replaceAll('-', ' ').replace(/^./, (first) => first.toUpperCase());
}
