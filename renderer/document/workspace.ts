/** What the user is looking at. None of it is part of the project or of undo. */
import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import type { UnitChoice } from '../../solver/model/display-units.ts';
import type { Outcome } from '../../solver/model/messages.ts';
import type { Path } from '../../solver/model/refusal.ts';
import { withLabels } from './fault-words.ts';

export interface Picked {
  readonly faces: readonly number[];
  /** True where they stand for every exposed face without a condition, whichever those are after an edit. */
  readonly rest: boolean;
}

export interface Message {
  readonly time: Date;
  readonly level: 'info' | 'error';
  readonly text: string;
}

export type Mode = 'model' | 'mesh' | 'results';

export interface Workspace {
  /** The path of an item of the project, ['mesh'], or ['results', index of a study]. */
  readonly selection: Path;
  /** Counts choices of an item. A rename changes the path, but is no new choice. */
  readonly visit: number;
  /** True where the item was just made, so that its first value is ready to be typed over. */
  readonly fresh: boolean;
  readonly study: number;
  readonly picked: Picked;
  readonly mode: Mode;
  readonly seeThrough: boolean;
  /** The label of the bottom panel's tab. */
  readonly tab: string;
  readonly messages: readonly Message[];
  /** The last error, until it is dismissed. */
  readonly alert: string | undefined;
}

export const NOTHING_PICKED: Picked = { faces: [], rest: false };

export const useWorkspace = create<Workspace>(() => ({
  selection: [],
  visit: 0,
  fresh: false,
  study: 0,
  picked: NOTHING_PICKED,
  mode: 'model',
  seeThrough: false,
  tab: 'Results',
  messages: [],
  alert: undefined,
}));

export interface Preferences extends UnitChoice {
  readonly theme: 'system' | 'light' | 'dark';
  readonly edges: boolean;
  /** In pixels, of the panels that the user has resized. */
  readonly panels: { readonly tree?: number; readonly form?: number; readonly bottom?: number };
}

const DEFAULT_PREFERENCES: Preferences = { theme: 'system', temperatureUnit: 'degC', lengthUnit: 'mm', edges: true, panels: {} };

/** Those that were stored are laid over the defaults, so a key may be added, but none may change its meaning. */
export const usePreferences = create<Preferences>()(persist(() => DEFAULT_PREFERENCES, { name: 'preferences' }));

export function select(selection: Path, fresh: boolean = false): void {
  const [section, index, part] = selection;
  const onFaces = section === 'bodies' || section === 'boundaries' || part === 'conditions' || part === 'ports';
  useWorkspace.setState(({ visit, study, mode, tab }) => ({
    selection,
    fresh,
    visit: visit + 1,
    picked: NOTHING_PICKED,
    study: (section === 'studies' || section === 'results') && typeof index === 'number' ? index : study,
    mode: section === 'results' || section === 'mesh' ? section : onFaces || mode === 'mesh' ? 'model' : mode,
    tab: section === 'results' || part === 'probes' ? 'Results' : tab,
  }));
}

export function showMode(mode: Mode): void {
  if (mode === 'mesh') return select(['mesh']);
  if (useWorkspace.getState().selection[0] === 'mesh') select([]);
  useWorkspace.setState({ mode, picked: NOTHING_PICKED });
}

export function tell(level: Message['level'], text: string): void {
  useWorkspace.setState(({ messages, alert }) => ({
    messages:
      messages.at(-1)?.text === text && alert === text ? messages : [...messages.slice(-199), { time: new Date(), level, text }],
    alert: level === 'error' ? text : alert,
  }));
}

/** The words for an outcome that went wrong. */
export function complaintOf(outcome: Outcome<unknown>): string | undefined {
  if (outcome.status === 'failed') return outcome.message;
  if (outcome.status !== 'refused') return undefined;
  return outcome.faults
    .map(withLabels)
    .map(({ place, message }) => (place ? `${place}: ${message}` : message))
    .join('\n');
}

/** The answer, or else undefined, after telling the user what went wrong. */
export function answerOf<T>(outcome: Outcome<T>): T | undefined {
  const complaint = complaintOf(outcome);
  if (complaint) tell('error', complaint);
  return outcome.status === 'done' ? outcome.answer : undefined;
}
