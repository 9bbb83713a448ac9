/** The shell's own actions, the list of all, and the keys that run them. */
import * as icons from 'lucide-react';
import type { MenuEntry, MenuName } from '../../solver/model/bridge.ts';
import { isWall } from '../../solver/model/walls.ts';
import { call } from '../document/bridge.ts';
import { duplicate, move, remove } from '../document/commands.ts';
import { openProject, save, startProject } from '../document/files.ts';
import { chooseImport } from '../document/importing.ts';
import { uniqueName } from '../document/json.ts';
import { moved } from '../document/references.ts';
import { cancelSolve, solve, useSolving } from '../document/solving.ts';
import { currentProject, redo, selectedItem, studyIndex, undo, useDocument } from '../document/store.ts';
import { hasMatter } from '../document/studies.ts';
import { showMode, usePreferences, useWorkspace, type Mode, type Preferences } from '../document/workspace.ts';
import { EDITOR_ACTIONS } from '../editor/actions.ts';
import { MESH_ACTIONS } from '../mesh/actions.ts';
import { RESULT_ACTIONS } from '../results/actions.ts';
import { defineActions, isEnabled, isMac, isOpen, labelOfAction, type Action } from './action.ts';
import { showDialog } from './dialogs/store.ts';
import { focusName, focusNextPanel } from './focus.ts';

export const MENUS: readonly MenuName[] = ['File', 'Edit', 'Draw', 'Mesh', 'View', 'Study', 'Results', 'Help'];

const isSolving = (): boolean => useSolving.getState().job !== undefined;

function historyAction(verb: string, steps: 'past' | 'future'): Pick<Action, 'menu' | 'group' | 'label' | 'enabled'> {
  const last = (): string | undefined => useDocument.getState()[steps].at(-1)?.label;
  return {
    menu: 'Edit',
    group: 'history',
    label: () => `${verb} ${last()?.replace(/^./, (first) => first.toLowerCase()) ?? ''}`.trim(),
    enabled: () => last() !== undefined,
  };
}

function moveAction(step: 1 | -1): Pick<Action, 'menu' | 'group' | 'enabled' | 'run'> {
  return {
    menu: 'Edit',
    group: 'item',
    enabled: () => selectedItem() !== undefined && moved(currentProject(), selectedItem()!, step) !== undefined,
    run: () => move(selectedItem()!, step),
  };
}

function preference<K extends keyof Preferences>(submenu: string, label: string, key: K, value: Preferences[K]): Action {
  return {
    menu: 'View',
    group: key,
    submenu,
    label,
    checked: () => usePreferences.getState()[key] === value,
    run: () => usePreferences.setState({ [key]: value }),
  };
}

function modeAction(label: string, mode: Mode, shortcut: string, enabled: () => boolean = isOpen): Action {
  const checked = (): boolean => isOpen() && useWorkspace.getState().mode === mode;
  return { menu: 'View', group: 'mode', label, shortcut, enabled, checked, run: () => showMode(mode) };
}

function hasResults(): boolean {
  const study = currentProject().studies?.[studyIndex(currentProject())];
  return study !== undefined && useDocument.getState().solved.has(study.name);
}

const SHELL_ACTIONS = defineActions({
  new3d: {
    menu: 'File',
    group: 'open',
    label: 'New 3D Model',
    icon: icons.Box,
    shortcut: 'CmdOrCtrl+N',
    run: () => startProject(3),
  },
  new2d: {
    menu: 'File',
    group: 'open',
    label: 'New 2D Model',
    icon: icons.Square,
    shortcut: 'CmdOrCtrl+Shift+N',
    run: () => startProject(2),
  },
  new1d: { menu: 'File', group: 'open', label: 'New Layered Wall', icon: icons.Columns3, run: () => startProject(1) },
  newComposite3d: { menu: 'File', group: 'open', label: 'New 3D Composite', icon: icons.Boxes, run: () => startProject(3, true) },
  newComposite2d: { menu: 'File', group: 'open', label: 'New 2D Composite', icon: icons.Grip, run: () => startProject(2, true) },
  newWindow: { menu: 'File', group: 'open', label: 'New Window', icon: icons.AppWindow, run: () => call('newWindow') },
  open: {
    menu: 'File',
    group: 'open',
    label: 'Open…',
    icon: icons.FolderOpen,
    shortcut: 'CmdOrCtrl+O',
    run: () => openProject({ kind: 'dialog' }),
  },
  import: { menu: 'File', group: 'import', label: 'Import…', icon: icons.Import, shortcut: 'CmdOrCtrl+I', run: chooseImport },
  save: {
    menu: 'File',
    group: 'save',
    label: 'Save',
    icon: icons.Save,
    shortcut: 'CmdOrCtrl+S',
    enabled: isOpen,
    run: () => save(),
  },
  saveAs: {
    menu: 'File',
    group: 'save',
    label: 'Save As…',
    shortcut: 'CmdOrCtrl+Shift+S',
    enabled: isOpen,
    run: () => save(true),
  },
  close: {
    menu: 'File',
    group: 'close',
    label: 'Close Project',
    icon: icons.House,
    shortcut: 'CmdOrCtrl+W',
    enabled: isOpen,
    run: () => startProject(),
  },

  undo: { ...historyAction('Undo', 'past'), icon: icons.Undo2, shortcut: 'CmdOrCtrl+Z', run: undo },
  redo: { ...historyAction('Redo', 'future'), icon: icons.Redo2, shortcut: 'CmdOrCtrl+Shift+Z', run: redo },
  moveUp: { ...moveAction(-1), label: 'Move Up', icon: icons.ArrowUp, shortcut: 'Alt+Up' },
  moveDown: { ...moveAction(1), label: 'Move Down', icon: icons.ArrowDown, shortcut: 'Alt+Down' },
  duplicate: {
    menu: 'Edit',
    group: 'item',
    label: 'Duplicate',
    icon: icons.Copy,
    shortcut: 'CmdOrCtrl+D',
    enabled: () => selectedItem() !== undefined,
    run: () => duplicate(selectedItem()!),
  },
  rename: {
    menu: 'Edit',
    group: 'item',
    label: 'Rename',
    icon: icons.TextCursorInput,
    shortcut: 'F2',
    // Conditions, sources and ports have no names.
    enabled: () => selectedItem()?.length === 2 || typeof selectedItem()?.[3] === 'string',
    run: focusName,
  },
  delete: {
    menu: 'Edit',
    group: 'item',
    label: 'Delete',
    icon: icons.Trash2,
    shortcut: 'Delete',
    enabled: () => selectedItem() !== undefined,
    run: () => remove(selectedItem()!),
  },
  library: {
    menu: 'Edit',
    group: 'library',
    label: 'Material Library…',
    icon: icons.LibraryBig,
    shortcut: 'CmdOrCtrl+L',
    run: () => showDialog({ name: 'library' }),
  },

  palette: {
    menu: 'View',
    group: 'go',
    label: 'Commands…',
    icon: icons.Search,
    shortcut: 'CmdOrCtrl+K',
    run: () => showDialog({ name: 'palette' }),
  },
  nextPanel: { menu: 'View', group: 'go', label: 'Next Panel', shortcut: 'F6', enabled: isOpen, run: focusNextPanel },
  modelMode: modeAction('Model', 'model', 'F7'),
  meshMode: modeAction('Mesh', 'mesh', 'F8', () => isOpen() && !isWall(currentProject())),
  resultsMode: modeAction('Results', 'results', 'F9', hasResults),
  metres: preference('Units', 'Metres', 'lengthUnit', 'm'),
  millimetres: preference('Units', 'Millimetres', 'lengthUnit', 'mm'),
  inches: preference('Units', 'Inches', 'lengthUnit', 'in'),
  kelvin: preference('Units', 'Kelvin', 'temperatureUnit', 'K'),
  celsius: preference('Units', 'Celsius', 'temperatureUnit', 'degC'),
  fahrenheit: preference('Units', 'Fahrenheit', 'temperatureUnit', 'degF'),
  systemTheme: preference('Theme', "System's Theme", 'theme', 'system'),
  lightTheme: preference('Theme', 'Light Theme', 'theme', 'light'),
  darkTheme: preference('Theme', 'Dark Theme', 'theme', 'dark'),

  solve: {
    menu: 'Study',
    group: 'solve',
    label: 'Solve',
    icon: icons.Play,
    shortcut: 'F5',
    enabled: () => !isSolving() && Boolean(currentProject().studies?.length) && hasMatter(currentProject()),
    run: solve,
  },
  cancel: {
    menu: 'Study',
    group: 'solve',
    label: 'Cancel',
    icon: icons.CircleStop,
    shortcut: 'Shift+F5',
    enabled: isSolving,
    run: cancelSolve,
  },

  shortcuts: {
    menu: 'Help',
    group: 'help',
    label: 'Keyboard Shortcuts',
    icon: icons.Keyboard,
    shortcut: 'F1',
    run: () => showDialog({ name: 'shortcuts' }),
  },
});

/** Those that the shell has buttons for. */
export const ACTIONS = { ...SHELL_ACTIONS, ...EDITOR_ACTIONS };

/** Each by its name, numbered where an earlier record has that name too, so that no action hides another. */
export const ACTIONS_BY_ID = new Map<string, Action>();
for (const record of [SHELL_ACTIONS, EDITOR_ACTIONS, MESH_ACTIONS, RESULT_ACTIONS])
  for (const [name, action] of Object.entries<Action>(record))
    ACTIONS_BY_ID.set(uniqueName(name, [...ACTIONS_BY_ID.keys()]), action);

export const ALL_ACTIONS: readonly Action[] = [...ACTIONS_BY_ID.values()];

export function menuEntries(): MenuEntry[] {
  return [...ACTIONS_BY_ID].map(([id, action]) => {
    const { menu, group, submenu, shortcut } = action;
    return {
      id,
      menu,
      group,
      submenu,
      shortcut,
      label: labelOfAction(action),
      enabled: isEnabled(action),
      checked: action.checked?.(),
    };
  });
}

/** Second shortcuts, which other programs have taught. */
const ALIASES = new Map([
  ['CmdOrCtrl+Y', 'CmdOrCtrl+Shift+Z'],
  ['CmdOrCtrl+Shift+P', 'CmdOrCtrl+K'],
  ['CmdOrCtrl+/', 'F1'],
  ['CmdOrCtrl+Enter', 'F5'],
]);

export function actionForKey(event: KeyboardEvent): Action | undefined {
  if (document.querySelector('dialog:modal')) return undefined;
  const key = event.key.replace('Arrow', '').replace(/^.$/, (letter) => letter.toUpperCase());
  // Many keyboards need AltGr for a bracket, which Windows reports as Ctrl and Alt.
  const isTyped = event.getModifierState('AltGraph');
  const command = !isTyped && (isMac ? event.metaKey : event.ctrlKey);
  const pressed = [command && 'CmdOrCtrl', !isTyped && event.altKey && 'Alt', event.shiftKey && 'Shift', key]
    .filter(Boolean)
    .join('+');
  const inField = event.target instanceof Element && event.target.matches('input, select, textarea');
  if (inField && !command && !/^F\d/.test(key)) return undefined;
  const shortcut = ALIASES.get(pressed) ?? pressed;
  // Of the actions that share a key, the last enabled one has it: a view's own Delete comes before the tree's.
  return ALL_ACTIONS.findLast((action) => action.shortcut === shortcut && isEnabled(action));
}
