/** The window's side of the preload script. */
import { seal, unseal, type Bridge, type Calls, type Notice, type SealedCall } from '../../solver/model/bridge.ts';
import type { Answer, Input, Operation, Outcome, Request } from '../../solver/model/messages.ts';
import type { Progress } from '../../solver/model/results.ts';

declare global {
  const greenfield: Bridge;
}

export async function call<C extends keyof Calls>(name: C, ...input: Parameters<Calls[C]>): Promise<ReturnType<Calls[C]>> {
  return unseal(await (greenfield[name] as SealedCall<C>)(seal(input)));
}

const progressListeners = new Map<number, (progress: Progress) => void>();
let lastId = 0;

export function listen(listener: (notice: Exclude<Notice, { kind: 'progress' }>) => void): void {
  greenfield.listen((notice) =>
    notice.kind === 'progress' ? progressListeners.get(notice.id)?.(notice.progress) : listener(notice),
  );
}

/** Asks the background solver. Once the signal aborts, the outcome is `cancelled`, whatever else happened. */
export async function ask<O extends Operation>(
  operation: O,
  input: Input<O>,
  signal?: AbortSignal,
  onProgress?: (progress: Progress) => void,
): Promise<Outcome<Answer<O>>> {
  const id = ++lastId;
  const cancel = (): void => void call('cancel', id);
  signal?.addEventListener('abort', cancel);
  if (onProgress) progressListeners.set(id, onProgress);
  try {
    const outcome = (await call('request', { id, operation, input } as Request)) as Outcome<Answer<O>>;
    return signal?.aborted ? { status: 'cancelled' } : outcome;
  } catch (error) {
    return { status: 'failed', message: String(error) };
  } finally {
    signal?.removeEventListener('abort', cancel);
    progressListeners.delete(id);
  }
}
