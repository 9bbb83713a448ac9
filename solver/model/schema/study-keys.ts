/** The keys that studies of every type share. */
import * as z from 'zod';
import { MEASURES } from '../measures.ts';
import {
  annotated,
  field,
  list,
  named,
  nameSchema,
  ownName,
  reference,
  value,
  valueSchema,
  variant,
  vector,
} from './annotations.ts';

export const DEFAULT_TOLERANCE = 1e-3;

export const on = annotated(z.union([nameSchema, list(nameSchema)]), {
  kind: 'reference',
  refers: 'boundary',
  label: 'On',
  help: 'The boundary on which it acts. Where two conditions name the same face, the later one wins.',
});

export const contactResistance = variant(
  'contact-resistance',
  { label: 'Contact resistance', help: 'A jump in temperature between two materials.' },
  { on, value: field('Resistance', MEASURES.contactResistance, 'The jump in temperature over the heat flux.') },
);

export const sourceBody = reference('Body', 'body', 'It acts in what later bodies have left of this one.');

export const probeSchema = vector('Position', 'The point at which the fields are reported.');

const rangeSchema = z.strictObject({
  from: valueSchema,
  to: valueSchema,
  count: valueSchema,
  spacing: z.enum(['linear', 'logarithmic']).optional(),
});

const flatSchema = z.strictObject({ distribution: z.enum(['uniform', 'log-uniform']), min: valueSchema, max: valueSchema });
const normalSchema = z.strictObject({ distribution: z.literal('normal'), mean: valueSchema, standardDeviation: valueSchema });

const sweepSchema = z.strictObject({
  parameters: named(z.union([list(valueSchema), rangeSchema, flatSchema, normalSchema])).optional(),
  draws: valueSchema.optional(),
  seed: valueSchema.optional(),
  rows: list(named(valueSchema)).optional(),
  method: z.enum(['auto', 'each', 'reduced-basis']).optional(),
});

export type ProjectSweep = z.infer<typeof sweepSchema>;

const keys = {
  name: ownName('The name under which its results are reported.'),
  tolerance: value('Tolerance', MEASURES.number, 'The relative error allowed in every reported number.', {
    default: DEFAULT_TOLERANCE,
  }).optional(),
  method: nameSchema.optional(),
  options: named(z.unknown()).optional(),
  probes: named(probeSchema).optional(),
  bodyResults: annotated(z.boolean(), {
    kind: 'flag',
    label: 'Results for each body',
    help: 'Also reports means and peaks over each body.',
    default: false,
  }).optional(),
  outputs: annotated(named(valueSchema), {
    kind: 'outputs',
    label: 'Outputs',
    help: 'Your own formulas over parameters and the results of this study. Each is held to the tolerance against its own size.',
  }).optional(),
  sweep: annotated(sweepSchema, {
    kind: 'sweep',
    label: 'Sweep',
    help: 'Solves the study for many values of the parameters: every combination of lists and ranges, random draws, or single rows.',
  }).optional(),
};

export function commonKeys(methods: readonly string[]): typeof keys {
  const help = 'With auto, the cheapest method that applies is chosen.';
  const options = ['auto', ...methods];
  return { ...keys, method: annotated(nameSchema, { kind: 'choice', label: 'Method', help, options, default: 'auto' }).optional() };
}

export const GRADIENT_HELP = 'The gradient far away. Needs a background.';
export const FAR_HELP = 'The level far away. Needs a background.';

const terminalNames = list(nameSchema, 1000);
const farPotential = {
  appliedGradient: vector('Applied gradient', `${GRADIENT_HELP} The field is minus this.`, MEASURES.potentialGradient).optional(),
  farValue: value('Far potential', MEASURES.potential, FAR_HELP, { default: 0 }).optional(),
};

/** What electrostatics and current share. `terminals` says what those are in the study. */
export function potentialKeys(terminals: string): typeof farPotential & { terminals: z.ZodOptional<typeof terminalNames> } {
  const help = `${terminals}, in order. One with no condition is at 0 V.`;
  return {
    terminals: annotated(terminalNames, { kind: 'references', refers: 'boundary', label: 'Terminals', help }).optional(),
    ...farPotential,
  };
}
