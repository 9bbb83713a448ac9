import { useEffect, useEffectEvent, useState } from 'react';
import type { Answer, Input, Operation, Outcome } from '../../solver/model/messages.ts';
import { ask } from './bridge.ts';

/** So that a slider in motion asks nothing. */
const SETTLING_MILLISECONDS = 80;

/** The outcome of a request, made again whenever `key` changes and cancelled once nobody shows it. Undefined until it is there. */
export function useAnswer<O extends Operation>(
  operation: O,
  input: Input<O> | undefined,
  key: unknown,
): Outcome<Answer<O>> | undefined {
  const [last, setLast] = useState<{ key: unknown; outcome: Outcome<Answer<O>> }>();
  const wanted = input !== undefined;
  const request = useEffectEvent((signal: AbortSignal) => ask(operation, input!, signal));
  useEffect(() => {
    const controller = new AbortController();
    const send = async (): Promise<void> => {
      const outcome = await request(controller.signal);
      if (!controller.signal.aborted) setLast({ key, outcome });
    };
    const timer = wanted ? setTimeout(send, SETTLING_MILLISECONDS) : undefined;
    return (): void => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [key, wanted]);
  return wanted && last && last.key === key ? last.outcome : undefined;
}
