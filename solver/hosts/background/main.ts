/** The app's background process: an Electron utility process that answers the requests of model/messages.ts. */
import type { ChildProcess } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import type { FromSolver, ToSolver } from '../../model/messages.ts';
import { Watchdog } from '../watchdog.ts';
import { createService } from './service.ts';

interface ParentPort {
  postMessage(message: FromSolver): void;
  on(event: 'message', listener: (event: { data: ToSolver }) => void): void;
}

const port = (process as unknown as { parentPort: ParentPort }).parentPort;
const receive = createService((message) => port.postMessage(message), { watchdog: new Watchdog() });
port.on('message', ({ data }) => receive(data));

// A killed process cannot end its Gmsh, so the main process learns of every program that this one starts.
subscribe('child_process', (message) => {
  const child = (message as { process: ChildProcess }).process;
  child.once('spawn', () => {
    const pid = child.pid!;
    port.postMessage({ kind: 'child', pid, running: true });
    child.once('exit', () => port.postMessage({ kind: 'child', pid, running: false }));
  });
});
