import { contextBridge, ipcRenderer } from 'electron';
import { seal, unseal, type Bridge, type Calls, type Notice, type SealedCall } from '../solver/model/bridge.ts';

function call<C extends keyof Calls>(name: C): SealedCall<C> {
  return async (input) => seal(await ipcRenderer.invoke(name, ...unseal(input)));
}

const bridge: Bridge = {
  request: call('request'),
  cancel: call('cancel'),
  chooseImport: call('chooseImport'),
  keepFile: call('keepFile'),
  release: call('release'),
  closeProject: call('closeProject'),
  openProject: call('openProject'),
  saveProject: call('saveProject'),
  recentFiles: call('recentFiles'),
  askToSave: call('askToSave'),
  showState: call('showState'),
  closeWindow: call('closeWindow'),
  listen(listener: (notice: Notice) => void): void {
    ipcRenderer.on('notice', (_event, notice: Notice) => listener(notice));
  },
};

contextBridge.exposeInMainWorld('greenfield', bridge);
