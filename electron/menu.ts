/** The native menus, built from the window's own list of actions. */
import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuEntry, MenuName, Notice } from '../solver/model/bridge.ts';
import { recentFiles } from './recent-files.ts';

const LINE: Item = { type: 'separator' };
const isMac = process.platform === 'darwin';

/** One ampersand would mark a mnemonic. */
const literal = (label: string): string => label.replaceAll('&', '&&');

export function showMenu(entries: readonly MenuEntry[], notify: (notice: Notice) => void): void {
  const recent: Item[] = recentFiles().map(({ id, name }) => ({
    label: literal(name),
    click: () => notify({ kind: 'open', source: { kind: 'recent', id } }),
  }));

  function itemsOf(menu: MenuName): Item[] {
    return entries
      .filter((entry) => entry.menu === menu)
      .flatMap(({ id, group, label, shortcut, enabled, checked }, index, all): Item[] => [
        ...(index > 0 && all[index - 1].group !== group ? [LINE] : []),
        {
          id,
          label: literal(label),
          enabled,
          type: checked === undefined ? 'normal' : 'checkbox',
          checked,
          accelerator: shortcut,
          // The window handles the keys, as it knows whether the user is typing.
          registerAccelerator: false,
          click: () => notify({ kind: 'action', id }),
        },
        ...(id === 'open' ? [{ label: 'Open Recent', enabled: recent.length > 0, submenu: recent }] : []),
      ]);
  }

  const clipboard: Item[] = [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }];
  const zoom: Item[] = [
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'resetZoom', accelerator: '' },
    { role: 'togglefullscreen' },
  ];
  const template: Item[] = [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    { label: '&File', submenu: [...itemsOf('File'), ...(isMac ? [] : [LINE, { role: 'quit' } as const])] },
    { label: '&Edit', submenu: [...itemsOf('Edit'), LINE, ...clipboard] },
    { label: '&View', submenu: [...itemsOf('View'), LINE, ...zoom] },
    { label: '&Study', submenu: itemsOf('Study') },
    isMac
      ? { role: 'windowMenu' }
      : { label: '&Help', submenu: [{ label: 'About Greenfield', click: () => app.showAboutPanel() }] },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
