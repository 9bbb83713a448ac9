import { ChevronDown, ChevronRight, CircleAlert, Plus } from 'lucide-react';
import { useMemo, useState, type KeyboardEvent, type ReactElement } from 'react';
import { useFaults } from '../document/faults.ts';
import { samePath } from '../document/json.ts';
import { itemAt } from '../document/selection.ts';
import { useDocument, useProject } from '../document/store.ts';
import { select, useWorkspace } from '../document/workspace.ts';
import { IconButton, MenuButton } from './controls.tsx';
import { treeOf, type TreeNode } from './tree-nodes.ts';

interface NodeProps {
  readonly node: TreeNode;
  /** A refusal for each item that has one, by its path as JSON. */
  readonly faults: ReadonlyMap<string, string>;
}

function Children({ node, faults }: NodeProps): ReactElement {
  return (
    <div role="group" aria-label={node.label}>
      {node.children?.map((child) => (
        <Node key={JSON.stringify(child.path)} node={child} faults={faults} />
      ))}
    </div>
  );
}

function Heading({ node, faults }: NodeProps): ReactElement {
  const [open, setOpen] = useState(true);
  const { noun, items } = node.add!;
  return (
    <>
      <div className={node.path.length === 1 ? 'tree-heading section' : 'tree-heading'}>
        <button aria-expanded={open} onClick={() => setOpen(!open)}>
          {open ? <ChevronDown /> : <ChevronRight />}
          {node.label}
        </button>
        {items.length === 1 && <IconButton icon={Plus} label={`Add ${noun}`} onClick={items[0].run} />}
        {items.length > 1 && (
          <MenuButton label={`Add ${noun}`} className="icon-button small" items={items}>
            <Plus />
          </MenuButton>
        )}
      </div>
      {open && <Children node={node} faults={faults} />}
    </>
  );
}

function Item({ node, faults }: NodeProps): ReactElement {
  const { path, label, detail, mark: Mark, stale, children } = node;
  const project = useProject();
  const selected = useWorkspace(
    ({ selection, picked }) => picked.faces.length === 0 && samePath(itemAt(project, selection), path),
  );
  const fault = faults.get(JSON.stringify(path));
  return (
    <>
      <button role="treeitem" className="tree-item" aria-selected={selected} title={fault} onClick={() => select(path)}>
        {typeof Mark === 'string' ? <i className="swatch" style={{ background: Mark }} /> : Mark && <Mark />}
        <span className="name">{label}</span>{' '}
        {stale ? <span className="badge warning">stale</span> : <span className="detail">{detail}</span>}
        {fault && <CircleAlert className="fault-mark" aria-label="has a problem" />}
      </button>
      {children && <Children node={node} faults={faults} />}
    </>
  );
}

function Node(props: NodeProps): ReactElement {
  return props.node.add ? <Heading {...props} /> : <Item {...props} />;
}

function stepThrough(event: KeyboardEvent<HTMLElement>): void {
  if (event.altKey || (event.key !== 'ArrowDown' && event.key !== 'ArrowUp')) return;
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>('[role=treeitem]')];
  const index = items.indexOf(event.target as HTMLElement);
  if (index < 0) return;
  event.preventDefault();
  const next = items[index + (event.key === 'ArrowDown' ? 1 : -1)];
  next?.focus();
  next?.click();
}

export function ModelTree(): ReactElement {
  const sources = useDocument((document) => document.sources);
  const solved = useDocument((document) => document.solved);
  const nodes = useMemo(() => treeOf({ sources, solved }), [sources, solved]);
  const faults = new Map(useFaults().map(({ path, message }) => [JSON.stringify(itemAt(sources.project, path)), message]));
  return (
    <nav className="tree" role="tree" aria-label="Model tree" onKeyDown={stepThrough}>
      {nodes.map((node) => (
        <Node key={node.label} node={node} faults={faults} />
      ))}
    </nav>
  );
}
