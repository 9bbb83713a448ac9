import type { Outcome } from './messages.ts';
import { Refusal } from './refusal.ts';

/** An exception as data, since its class and fields would not cross between processes. */
export function outcomeOfError(error: unknown): Outcome<never> {
  if (error instanceof Refusal) return { status: 'refused', faults: error.faults };
  console.error(error);
  return { status: 'failed', message: error instanceof Error ? error.message : String(error) };
}
