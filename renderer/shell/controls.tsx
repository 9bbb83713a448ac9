/** Buttons and menus that all parts of the window share. */
import { Check, type LucideIcon } from 'lucide-react';
import {
  Fragment,
  useCallback,
  useId,
  useSyncExternalStore,
  type ComponentProps,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
} from 'react';
import { isEnabled, isMac, labelOfAction, perform, watchActions, type Action } from './action.ts';

const KEY_NAMES: Record<string, string> = {
  CmdOrCtrl: isMac ? 'Cmd' : 'Ctrl',
  Up: '↑',
  Down: '↓',
  Left: '←',
  Right: '→',
  Escape: 'Esc',
};

const keysOf = (shortcut: string): string[] => shortcut.split(/\+(?=.)/).map((key) => KEY_NAMES[key] ?? key);

/** With children it shows them beside its icon; without, the icon alone. */
export function ActionButton({
  action,
  children,
  className,
}: {
  action: Action;
  children?: ReactNode;
  className?: string;
}): ReactElement {
  const watch = useCallback((listener: () => void) => watchActions([action], listener), [action]);
  const label = useSyncExternalStore(watch, () => labelOfAction(action));
  const enabled = useSyncExternalStore(watch, () => isEnabled(action));
  const checked = useSyncExternalStore(watch, () => action.checked?.());
  const keys = action.shortcut && keysOf(action.shortcut).join('+');
  return (
    <button
      className={className ?? (children ? 'button' : 'icon-button')}
      title={keys ? `${label} (${keys})` : label}
      aria-label={children ? undefined : label}
      aria-pressed={checked}
      disabled={!enabled}
      onClick={() => perform(action)}
    >
      {action.icon && <action.icon />}
      {children}
    </button>
  );
}

export function IconButton(props: { icon: LucideIcon; label: string; tabIndex?: number; onClick: () => void }): ReactElement {
  const { icon: Icon, label, tabIndex, onClick } = props;
  return (
    <button className="icon-button small" title={label} aria-label={label} tabIndex={tabIndex} onClick={onClick}>
      <Icon />
    </button>
  );
}

export interface MenuItem {
  readonly label: string;
  readonly help?: string;
  readonly icon?: LucideIcon;
  readonly shortcut?: string;
  readonly checked?: boolean;
  readonly disabled?: boolean;
  /** A line divides items of different groups. */
  readonly group?: string;
  run(): void;
}

/** As the action stands now. */
export function itemOfAction(action: Action, group?: string): MenuItem {
  const { icon, shortcut } = action;
  const [label, checked, disabled] = [labelOfAction(action), action.checked?.(), !isEnabled(action)];
  return { label, icon, shortcut, checked, disabled, group, run: () => perform(action) };
}

function stepThroughMenu(event: KeyboardEvent<HTMLElement>): void {
  // The keys of an open menu are no shortcuts.
  event.stopPropagation();
  const buttons = [...event.currentTarget.querySelectorAll<HTMLElement>('button:enabled')];
  const index = buttons.indexOf(event.target as HTMLElement);
  const initial = (button: HTMLElement): boolean => button.textContent.toLowerCase().startsWith(event.key.toLowerCase());
  const step = { ArrowDown: (index + 1) % buttons.length, ArrowUp: index - 1, Home: 0, End: -1 }[event.key];
  const byInitial = /^\S$/.test(event.key) ? [...buttons.slice(index + 1), ...buttons].find(initial) : undefined;
  const next = step === undefined ? byInitial : buttons.at(step);
  if (!next) return;
  event.preventDefault();
  next.focus();
}

/** The browser's own popover: it closes on Escape and on a click elsewhere, and stays inside the window. */
export function Menu({ items, ...rest }: { items: readonly MenuItem[] } & ComponentProps<'div'>): ReactElement {
  const hasMarks = items.some(({ icon, checked }) => icon || checked !== undefined);
  const first = items.findIndex(({ disabled }) => !disabled);
  return (
    <div popover="auto" role="menu" className="menu" onKeyDown={stepThroughMenu} {...rest}>
      {items.map(({ label, help, icon: Icon, shortcut, checked, disabled, group, run }, index) => (
        <Fragment key={index}>
          {index > 0 && items[index - 1].group !== group && <hr />}
          <button
            // React would focus it at once, where the browser does when the menu opens.
            ref={(button) => void button?.toggleAttribute('autofocus', index === first)}
            role={checked === undefined ? 'menuitem' : 'menuitemcheckbox'}
            aria-label={label}
            aria-checked={checked}
            title={help}
            disabled={disabled}
            onClick={({ currentTarget }) => {
              currentTarget.parentElement!.hidePopover();
              run();
            }}
          >
            {hasMarks && <span className="icon">{checked ? <Check /> : Icon && <Icon />}</span>}
            <span className="spacer">{label}</span>
            {shortcut && <span className="muted">{keysOf(shortcut).join('+')}</span>}
          </button>
        </Fragment>
      ))}
    </div>
  );
}

export function MenuButton(props: {
  label: string;
  className: string;
  items: readonly MenuItem[];
  tabIndex?: number;
  children: ReactNode;
}): ReactElement {
  const { label, className, items, tabIndex, children } = props;
  const id = useId();
  return (
    <>
      <button className={className} title={label} aria-label={label} aria-haspopup="menu" tabIndex={tabIndex} popoverTarget={id}>
        {children}
      </button>
      <Menu id={id} items={items} />
    </>
  );
}

export function Keys({ shortcut }: { shortcut: string }): ReactElement {
  return (
    <span className="keys">
      {keysOf(shortcut).map((key) => (
        <kbd key={key}>{key}</kbd>
      ))}
    </span>
  );
}

export function Segmented<T extends string>(props: {
  label: string;
  options: readonly T[];
  value: T;
  onChange: (value: T) => void;
}): ReactElement {
  return (
    <div className="segmented" role="group" aria-label={props.label}>
      {props.options.map((option) => (
        <button key={option} aria-pressed={option === props.value} onClick={() => props.onChange(option)}>
          {option}
        </button>
      ))}
    </div>
  );
}

export const plural = (count: number, noun: string): string => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
