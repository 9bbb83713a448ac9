/** The one running export. The background solver writes the content, and the main process asks where to save it. */
import { create } from 'zustand';
import type { StreamedPart } from '../../solver/model/export-calls.ts';
import type { Answer, Exported, Input, Operation, Outcome } from '../../solver/model/messages.ts';
import type { Progress } from '../../solver/model/results.ts';
import { ask, call } from '../document/bridge.ts';
import { answerOf, tell } from '../document/workspace.ts';

export const useExporting = create<{
  readonly job?: { readonly progress: Progress; readonly controller: AbortController };
  /** The name of the last file that was written. */
  readonly written?: string;
}>(() => ({}));

/** That of the export that is running. */
export const exportSignal = (): AbortSignal => useExporting.getState().job!.controller.signal;

export const cancelExport = (): void => useExporting.getState().job?.controller.abort();

/** One export at a time, which shows its progress until its file is written. */
export async function exporting(work: () => Promise<Outcome<string> | undefined>): Promise<void> {
  if (useExporting.getState().job) return;
  useExporting.setState({ job: { progress: { stage: 'Exporting' }, controller: new AbortController() }, written: undefined });
  try {
    const outcome = await work();
    const written = outcome && answerOf(outcome);
    if (written) tell('info', `Exported ${written}.`);
    useExporting.setState({ written });
  } finally {
    useExporting.setState({ job: undefined });
  }
}

export async function asked<O extends Operation>(operation: O, input: Input<O>): Promise<Answer<O> | undefined> {
  const { controller } = useExporting.getState().job!;
  return answerOf(
    await ask(operation, input, controller.signal, (progress) => useExporting.setState({ job: { progress, controller } })),
  );
}

export async function saveText(
  input: Exported | undefined,
  name: string,
  extension: string,
  label: string,
): Promise<Outcome<string> | undefined> {
  const text = input && (await asked('exportText', input));
  return text === undefined ? undefined : call('exportFile', { name, extension, label, bytes: new TextEncoder().encode(text) });
}

/** Each part is made, written and dropped before the next. `make` gives nothing for one that failed or was cancelled. */
export async function streamed<Part extends Omit<StreamedPart, 'bytes'>>(
  name: string,
  extension: 'pvd' | 'png',
  parts: readonly Part[],
  make: (part: Part) => Promise<Uint8Array | undefined>,
): Promise<Outcome<string> | undefined> {
  const { controller } = useExporting.getState().job!;
  if (!answerOf(await call('beginStream', { name, extension, count: parts.length }))) return undefined;
  for (const [index, part] of parts.entries()) {
    useExporting.setState({ job: { progress: { stage: 'Writing frames', fraction: index / parts.length }, controller } });
    const bytes = controller.signal.aborted ? undefined : await make(part);
    if (!bytes || !answerOf(await call('addToStream', { name: part.name, time: part.time, bytes })))
      return call('endStream', false);
  }
  return call('endStream', true);
}
