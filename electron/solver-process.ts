/** The life of one background solver: started on demand, killed if it ignores a cancel, and replaced when it dies. */
import { utilityProcess, type UtilityProcess } from 'electron';
import type { Notice } from '../solver/model/bridge.ts';
import {
  handlesIn,
  solutionsIn,
  type FromSolver,
  type Handle,
  type Outcome,
  type Request,
  type ToSolver,
} from '../solver/model/messages.ts';
import type { Vault } from './vault.ts';

export interface SolverSettings {
  readonly script: string;
  /** As the system's list of processes shows it. */
  readonly name: string;
  /** How long a cancelled request may go on before the process is killed. */
  readonly graceMilliseconds: number;
  /** After so long with nothing to do the process ends, which gives its memory back. */
  readonly idleMilliseconds: number;
}

interface Pending {
  readonly request: Request;
  readonly settle: (outcome: Outcome<unknown>) => void;
  deadline?: NodeJS.Timeout;
}

interface Running {
  readonly child: UtilityProcess;
  readonly handles: Set<Handle>;
  /** Process ids of the programs that it is running. */
  readonly programs: Set<number>;
}

function kill(pid: number | undefined): void {
  try {
    if (pid !== undefined) process.kill(pid, 'SIGKILL');
  } catch {
    // It has just ended by itself.
  }
}

export class SolverProcess {
  private readonly settings: SolverSettings;
  private readonly vault: Vault;
  private readonly notify: (notice: Notice) => void;
  private readonly pending = new Map<number, Pending>();
  private running: Running | undefined;
  private idle: NodeJS.Timeout | undefined;

  constructor(settings: SolverSettings, vault: Vault, notify: (notice: Notice) => void) {
    this.settings = settings;
    this.vault = vault;
    this.notify = notify;
  }

  request(request: Request): Promise<Outcome<unknown>> {
    return new Promise((settle) => {
      this.pending.set(request.id, { request, settle });
      this.send(request);
    });
  }

  cancel(id: number): void {
    const pending = this.pending.get(id);
    if (!pending || pending.deadline) return;
    this.post({ kind: 'cancel', id });
    pending.deadline = setTimeout(() => this.restart(), this.settings.graceMilliseconds);
  }

  forget(handle: Handle): void {
    if (this.running?.handles.delete(handle)) this.post({ kind: 'forget', handle });
  }

  /** Ends the process and its programs. */
  stop(): void {
    const { running } = this;
    if (!running) return;
    this.running = undefined;
    if (running.child.pid === undefined) running.child.once('spawn', () => kill(running.child.pid));
    kill(running.child.pid);
    running.programs.forEach(kill);
  }

  /** Requests that nobody cancelled go on in the new process. */
  private restart(): void {
    this.stop();
    for (const { request, deadline } of this.pending.values()) {
      if (deadline) this.settle(request.id, { status: 'cancelled' });
      else this.send(request);
    }
  }

  private post(message: ToSolver): void {
    this.running?.child.postMessage(message);
  }

  private send(request: Request): void {
    clearTimeout(this.idle);
    const { handles } = (this.running ??= this.start());
    for (const handle of handlesIn(request)) {
      if (handles.has(handle)) continue;
      const value = this.vault.get(handle);
      // Released meanwhile: nobody wants this answer any more.
      if (!value) return this.settle(request.id, { status: 'cancelled' });
      handles.add(handle);
      this.post({ kind: 'keep', handle, value });
    }
    this.post({ kind: 'request', request });
  }

  private settle(id: number, outcome: Outcome<unknown>): void {
    const pending = this.pending.get(id);
    if (!pending) return;
    this.pending.delete(id);
    clearTimeout(pending.deadline);
    pending.settle(outcome);
    clearTimeout(this.idle);
    if (this.pending.size === 0) this.idle = setTimeout(() => this.stop(), this.settings.idleMilliseconds);
  }

  private start(): Running {
    const child = utilityProcess.fork(this.settings.script, [], { serviceName: this.settings.name });
    const running: Running = { child, handles: new Set(), programs: new Set() };
    child.on('message', (message: FromSolver) => this.receive(running, message));
    child.on('exit', (code) => {
      if (this.running !== running) return;
      this.running = undefined;
      running.programs.forEach(kill);
      const advice = [...this.pending.values()].some(({ request }) => solutionsIn(request).length > 0)
        ? 'It was reading a stored solution, which may be damaged. If so, solve that study again.'
        : 'If memory ran out, try a looser tolerance.';
      const message =
        `The solver stopped unexpectedly (code ${code}). Your project and its results are safe, and a new solver starts ` +
        `when it is needed. ${advice}`;
      this.notify({ kind: 'solver-died', message });
      for (const id of this.pending.keys()) this.settle(id, { status: 'failed', message });
    });
    return running;
  }

  private receive(from: Running, message: FromSolver): void {
    if (from !== this.running) {
      if (message.kind === 'child' && message.running) kill(message.pid);
    } else if (message.kind === 'child') {
      if (message.running) from.programs.add(message.pid);
      else from.programs.delete(message.pid);
    } else if (message.kind === 'keep') this.vault.keep(message.value, message.handle);
    else if (message.kind === 'progress') this.notify(message);
    else this.settle(message.id, message.outcome);
  }
}
