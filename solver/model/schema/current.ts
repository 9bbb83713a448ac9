/** The study of steady electric current. */
import * as z from 'zod';
import { MEASURES } from '../measures.ts';
import { field, list, value, variant, vector } from './annotations.ts';
import { commonKeys, on, potentialKeys, sourceBody } from './study-keys.ts';

const perDepth = { planarDimension: MEASURES.currentPerDepth };

const currentCondition = z.discriminatedUnion('type', [
  variant(
    'potential',
    { label: 'Potential', help: 'Holds an electrode at a given potential.' },
    { on, value: field('Potential', MEASURES.potential, 'A value, or a formula in x, y and z.') },
  ),
  variant(
    'floating',
    {
      label: 'Current or floating',
      help: 'An electrode that carries a given current. Each connected piece finds its own potential.',
    },
    { on, current: value('Current', MEASURES.current, 'Positive into the material.', { ...perDepth, default: 0 }).optional() },
  ),
  variant(
    'insulated',
    { label: 'Insulated', help: 'No current crosses. This holds wherever there is no other condition.' },
    { on },
  ),
  variant(
    'contact-resistance',
    { label: 'Contact resistance', help: 'A jump in potential between two materials.' },
    { on, value: field('Resistance', MEASURES.electricContactResistance, 'The jump in potential over the current density.') },
  ),
]);

const currentSource = z.discriminatedUnion('type', [
  variant(
    'volume',
    { label: 'Volume current', help: 'Current fed in throughout a body.' },
    { body: sourceBody, value: field('Current per volume', MEASURES.currentPerVolume, 'Negative for a sink.') },
  ),
  variant(
    'point',
    { label: 'Point current', help: 'Current fed in at a point; in 2D along a line.' },
    {
      at: vector('At', 'The position of the source.'),
      value: value('Current', MEASURES.current, 'Negative for a sink.', perDepth),
    },
  ),
]);

export const currentStudy = variant(
  'electric-current',
  { label: 'Electric current', help: 'Direct current: potentials, current densities, power and conductances.' },
  {
    ...commonKeys(['boundary-elements', 'fourier-filter']),
    conditions: list(currentCondition).optional(),
    sources: list(currentSource).optional(),
    ...potentialKeys('The electrodes of the conductance matrix'),
  },
);

export type ProjectCurrentCondition = z.infer<typeof currentCondition>;
