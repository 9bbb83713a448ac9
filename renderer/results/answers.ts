/** Answers about stored solutions. Those never change, so an answer is shared by all who show it, and kept for a while. */
import { useEffect, useEffectEvent, useState, useSyncExternalStore } from 'react';
import type { Answer, Input, Operation, Outcome } from '../../solver/model/messages.ts';
import type { Progress } from '../../solver/model/results.ts';
import { ask } from '../document/bridge.ts';
import { complaintOf } from '../document/workspace.ts';

const MOST_BYTES = 300e6;
const MOST_ENTRIES = 500;
/** So that a slider in motion asks nothing. */
const SETTLING_MILLISECONDS = 60;

interface Entry {
  readonly controller: AbortController;
  users: number;
  bytes: number;
  state: { readonly outcome?: Outcome<unknown>; readonly progress?: Progress };
}

/** From the longest unused to the latest. */
const entries = new Map<string, Entry>();
const listeners = new Set<() => void>();

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  return typeof value === 'object' && value ? Object.values(value).reduce((sum: number, part) => sum + bytesIn(part), 0) : 8;
}

function forgetOld(): void {
  let bytes = [...entries.values()].reduce((sum, entry) => sum + entry.bytes, 0);
  for (const [key, entry] of entries) {
    if (entry.users > 0 || (bytes <= MOST_BYTES && entries.size <= MOST_ENTRIES)) continue;
    entries.delete(key);
    bytes -= entry.bytes;
  }
}

function start<O extends Operation>(operation: O, input: Input<O>, isQuick: boolean): Entry {
  const entry: Entry = { controller: new AbortController(), users: 0, bytes: 0, state: {} };
  const { signal } = entry.controller;
  const announce = (state: Entry['state']): void => {
    entry.state = state;
    for (const listener of listeners) listener();
  };
  const send = async (): Promise<void> => {
    if (signal.aborted) return;
    const outcome = await ask(operation, input, signal, (progress) => announce({ progress }));
    entry.bytes = bytesIn(outcome);
    announce({ outcome });
    forgetOld();
  };
  // Even a timer of no length would wait for the window's next frame.
  if (isQuick) void send();
  else setTimeout(send, SETTLING_MILLISECONDS);
  return entry;
}

/** Until the returned function is called. A request that nobody waits for is cancelled, and a failure is not kept. */
function hold(key: string, make: () => Entry): () => void {
  const entry = entries.get(key) ?? make();
  entries.delete(key);
  entries.set(key, entry);
  entry.users++;
  return () => {
    if (--entry.users > 0 || entry.state.outcome?.status === 'done') return;
    entry.controller.abort();
    entries.delete(key);
  };
}

export interface Fetched<O extends Operation> {
  /** While a new answer is awaited, the one before it, with the input that gave that. */
  readonly last: { readonly input: Input<O>; readonly answer: Answer<O> } | undefined;
  readonly isBusy: boolean;
  readonly progress: Progress | undefined;
  readonly complaint: string | undefined;
}

/**
 * A change of the input cancels the request before it. One that `isQuick` is finished first, so that pictures keep coming
 * while the input keeps changing.
 */
export function useFetched<O extends Operation>(operation: O, wanted: Input<O> | undefined, isQuick: boolean = false): Fetched<O> {
  const wantedKey = wanted && JSON.stringify([operation, wanted]);
  const [{ key, input }, setAsked] = useState({ key: wantedKey, input: wanted });
  const [last, setLast] = useState<Fetched<O>['last']>();
  const { outcome, progress } = useSyncExternalStore(subscribe, () => entries.get(key ?? '')?.state) ?? {};
  const make = useEffectEvent(() => start(operation, input!, isQuick));
  useEffect(() => (key === undefined ? undefined : hold(key, make)), [key]);
  const isNew = outcome?.status === 'done' && outcome.answer !== last?.answer;
  const latest = isNew ? { input: input!, answer: outcome.answer as Answer<O> } : last;
  if (isNew) setLast(latest);
  else if (key !== wantedKey && !(isQuick && wanted && key && !outcome)) setAsked({ key: wantedKey, input: wanted });
  else if (!wanted && last) setLast(undefined);
  const complaint = outcome && complaintOf(outcome);
  return {
    last: complaint || !wanted ? undefined : latest,
    isBusy: wanted !== undefined && (key !== wantedKey || !outcome),
    progress,
    complaint,
  };
}

/** A rough answer, and then any `full` one. That stays until the next rough one has come, so that nothing is drawn twice. */
export function useRefined<O extends Operation>(operation: O, rough: Input<O> | undefined, full: Input<O> | undefined): Fetched<O> {
  const first = useFetched(operation, rough, true);
  const second = useFetched(operation, first.isBusy ? undefined : full);
  const [kept, setKept] = useState<{ rough: Fetched<O>['last']; fine: Fetched<O>['last'] }>();
  const fine = (second.isBusy ? undefined : second.last) ?? (kept?.rough === first.last ? kept?.fine : undefined);
  if (fine !== kept?.fine || first.last !== kept?.rough) setKept({ rough: first.last, fine });
  return {
    last: fine ?? first.last,
    isBusy: first.isBusy || second.isBusy,
    progress: first.progress ?? second.progress,
    complaint: first.complaint ?? second.complaint,
  };
}

/** As `useFetched`, outside React. It is not kept. */
export async function fetched<O extends Operation>(
  operation: O,
  input: Input<O>,
  signal?: AbortSignal,
): Promise<Outcome<Answer<O>>> {
  const known = entries.get(JSON.stringify([operation, input]))?.state.outcome;
  return known?.status === 'done' ? (known as Outcome<Answer<O>>) : ask(operation, input, signal);
}
