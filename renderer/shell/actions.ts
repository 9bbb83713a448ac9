/** Everything that the user can ask for by name. One record drives its menu item, its button and its shortcut. */
import * as icons from 'lucide-react';
import type { MenuEntry, MenuName } from '../../solver/model/bridge.ts';
import { move, remove } from '../document/commands.ts';
import { finishTyping, openProject, save, startProject } from '../document/files.ts';
import { useGeometry } from '../document/geometry.ts';
import { chooseImport, useImport } from '../document/importing.ts';
import { pickOthers } from '../document/picking.ts';
import { moved } from '../document/references.ts';
import { cancelSolve, solve, useSolving } from '../document/solving.ts';
import { currentProject, redo, selectedItem, undo, useDocument } from '../document/store.ts';
import { usePreferences, useWorkspace, type Preferences } from '../document/workspace.ts';
import { view, VIEWS, type ViewName } from '../view/camera.ts';

export interface Action {
  readonly menu: MenuName;
  readonly group: string;
  readonly label: string | (() => string);
  readonly icon?: icons.LucideIcon;
  /** As Electron spells accelerators. */
  readonly shortcut?: string;
  readonly enabled?: () => boolean;
  readonly checked?: () => boolean;
  run(): unknown;
}

const isOpen = (): boolean => useDocument.getState().id > 0;
const isSolid = (): boolean => isOpen() && currentProject().dimension === 3;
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

function preference<K extends keyof Preferences>(label: string, key: K, value: Preferences[K]): Action {
  return {
    menu: 'View',
    group: key,
    label,
    checked: () => usePreferences.getState()[key] === value,
    run: () => usePreferences.setState({ [key]: value }),
  };
}

const standardViews = Object.fromEntries(
  (Object.keys(VIEWS) as ViewName[]).map((name, index): [ViewName, Action] => [
    name,
    {
      menu: 'View',
      group: 'views',
      label: name,
      shortcut: `CmdOrCtrl+${index + 1}`,
      enabled: isSolid,
      run: () => view.look(name),
    },
  ]),
) as Record<ViewName, Action>;

const byName = <Name extends string>(actions: Record<Name, Action>): Record<Name, Action> => actions;

export const ACTIONS = byName({
  new3d: {
    menu: 'File',
    group: 'open',
    label: 'New 3D Model',
    icon: icons.Box,
    shortcut: 'CmdOrCtrl+N',
    run: () => startProject(3),
  },
  new2d: { menu: 'File', group: 'open', label: 'New 2D Model', icon: icons.Square, run: () => startProject(2) },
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
  delete: {
    menu: 'Edit',
    group: 'item',
    label: 'Delete',
    icon: icons.Trash2,
    shortcut: 'Delete',
    enabled: () => selectedItem() !== undefined,
    run: () => remove(selectedItem()!),
  },
  pickOthers: {
    menu: 'Edit',
    group: 'pick',
    label: 'Pick All Other Exposed Faces',
    icon: icons.SquareDashedMousePointer,
    enabled: () => useGeometry.getState().status === 'ready',
    run: pickOthers,
  },

  fit: {
    menu: 'View',
    group: 'fit',
    label: 'Fit',
    icon: icons.Scan,
    shortcut: 'CmdOrCtrl+F',
    enabled: isOpen,
    run: () => view.fit(),
  },
  ...standardViews,
  edges: {
    menu: 'View',
    group: 'show',
    label: 'Edges',
    icon: icons.Box,
    checked: () => usePreferences.getState().edges,
    run: () => usePreferences.setState(({ edges }) => ({ edges: !edges })),
  },
  seeThrough: {
    menu: 'View',
    group: 'show',
    label: 'See Through',
    icon: icons.Blend,
    enabled: isSolid,
    checked: () => useWorkspace.getState().seeThrough,
    run: () => useWorkspace.setState(({ seeThrough }) => ({ seeThrough: !seeThrough })),
  },
  celsius: preference('Temperatures in °C', 'temperatureUnit', 'degC'),
  kelvin: preference('Temperatures in K', 'temperatureUnit', 'K'),
  systemTheme: preference("System's Theme", 'theme', 'system'),
  lightTheme: preference('Light Theme', 'theme', 'light'),
  darkTheme: preference('Dark Theme', 'theme', 'dark'),

  solve: {
    menu: 'Study',
    group: 'solve',
    label: 'Solve',
    icon: icons.Play,
    shortcut: 'F5',
    enabled: () => !isSolving() && Boolean(currentProject().studies?.length && currentProject().bodies?.length),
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
});

export const labelOfAction = ({ label }: Action): string => (typeof label === 'string' ? label : label());
export const isEnabled = (action: Action): boolean => useImport.getState().pending === undefined && (action.enabled?.() ?? true);

export function perform(action: Action): void {
  finishTyping();
  if (isEnabled(action)) action.run();
}

export function menuEntries(): MenuEntry[] {
  return Object.entries<Action>(ACTIONS).map(([id, action]) => {
    const { menu, group, shortcut } = action;
    return { id, menu, group, shortcut, label: labelOfAction(action), enabled: isEnabled(action), checked: action.checked?.() };
  });
}

export const isMac = navigator.userAgent.includes('Macintosh');

export function actionForKey(event: KeyboardEvent): Action | undefined {
  const key = event.key.replace('Arrow', '').replace(/^.$/, (letter) => letter.toUpperCase());
  const command = isMac ? event.metaKey : event.ctrlKey;
  const pressed = [command && 'CmdOrCtrl', event.altKey && 'Alt', event.shiftKey && 'Shift', key].filter(Boolean).join('+');
  const inField = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
  if (inField && !command && !/^F\d/.test(key)) return undefined;
  return pressed === 'CmdOrCtrl+Y' ? ACTIONS.redo : Object.values<Action>(ACTIONS).find(({ shortcut }) => shortcut === pressed);
}
