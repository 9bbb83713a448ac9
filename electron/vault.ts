import { randomUUID } from 'node:crypto';
import type { Handle, Held } from '../solver/model/messages.ts';

/** The imported files and stored solutions of the open project. They live here so that they outlast any solver process. */
export class Vault {
  private readonly values = new Map<Handle, Held>();
  private readonly onRelease: (handle: Handle) => void;

  constructor(onRelease: (handle: Handle) => void) {
    this.onRelease = onRelease;
  }

  keep(value: Held, handle: Handle = randomUUID()): Handle {
    this.values.set(handle, value);
    return handle;
  }

  get(handle: Handle): Held | undefined {
    return this.values.get(handle);
  }

  release(handle: Handle): void {
    if (this.values.delete(handle)) this.onRelease(handle);
  }

  clear(): void {
    for (const handle of this.values.keys()) this.release(handle);
  }
}
