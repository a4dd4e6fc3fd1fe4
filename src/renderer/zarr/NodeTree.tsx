import { ChevronDown, ChevronRight, Folder, Grid2x2, TriangleAlert } from 'lucide-react';
import { type KeyboardEvent, useId, useRef } from 'react';
import { shapeText } from '@/api/zarr/words';
import { ROW_PX, useRowWindow } from '../ui/table/useRowWindow';
import { useShortcuts } from '../workspace';
import styles from './Explorer.module.css';
import { lastName, parentPath, type TreeRow } from './useTree';

const INDENT_PX = 14;
const ICONS = { group: Folder, array: Grid2x2, broken: TriangleAlert };

interface NodeTreeProps {
  readonly rootName: string;
  readonly rows: readonly TreeRow[];
  readonly selected: string;
  readonly onSelect: (path: string) => void;
  readonly onToggle: (path: string) => void;
}

/** Draws only the lines in view. */
export function NodeTree({ rootName, rows, selected, onSelect, onToggle }: NodeTreeProps) {
  const scroller = useRef<HTMLDivElement>(null);
  const id = useId();
  const cursor = rows.findIndex(({ node }) => node.path === selected);
  const { first, end, pageRows, heightPx, offsetPx, onScroll } = useRowWindow(scroller, rows.length, cursor);
  useShortcuts('Zarr', [
    {
      keys: ['ArrowDown', 'ArrowUp'],
      does: 'Go to the tree, and move in it',
      run: () => scroller.current?.focus(),
    },
  ]);

  function onKeyDown(event: KeyboardEvent) {
    const row = rows[cursor];
    const isGroup = row?.node.kind === 'group';
    const step = (by: number) => () =>
      onSelect(rows[Math.max(0, Math.min(rows.length - 1, cursor + by))]!.node.path);
    const toggle = () => isGroup && onToggle(selected);
    const actions: Record<string, (() => unknown) | undefined> = {
      ArrowDown: step(1),
      ArrowUp: step(-1),
      PageDown: step(pageRows),
      PageUp: step(-pageRows),
      End: step(rows.length),
      Home: step(-rows.length),
      Enter: toggle,
      ArrowRight: row?.isOpen ? step(1) : toggle,
      ArrowLeft: row?.isOpen ? toggle : () => onSelect(parentPath(selected)),
    };
    if (!actions[event.key]) return;
    actions[event.key]?.();
    event.preventDefault();
  }

  return (
    <div
      ref={scroller}
      className={styles.tree}
      role="tree"
      aria-label="Nodes"
      aria-activedescendant={cursor < 0 ? undefined : `${id}-${cursor}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onScroll={onScroll}
    >
      <div role="none" style={{ height: heightPx }}>
        {rows.slice(first, end).map(({ node, depth, isOpen, isLoading, place }, at) => {
          const index = first + at;
          const [Icon, Chevron, name] = [
            ICONS[node.kind],
            isOpen ? ChevronDown : ChevronRight,
            lastName(node.path) || rootName,
          ];
          const isGroup = node.kind === 'group';
          return (
            <div
              key={node.path}
              id={`${id}-${index}`}
              role="treeitem"
              className={styles.line}
              style={{ top: offsetPx + at * ROW_PX, paddingLeft: 4 + depth * INDENT_PX }}
              title={name}
              data-kind={node.kind}
              aria-label={name}
              aria-level={depth + 1}
              aria-posinset={place[0]}
              aria-setsize={place[1]}
              aria-selected={index === cursor}
              aria-expanded={isGroup ? isOpen : undefined}
              aria-busy={isLoading}
              onClick={() => {
                if (isGroup && (!isOpen || index === cursor)) onToggle(node.path);
                onSelect(node.path);
              }}
            >
              <Chevron aria-hidden visibility={isGroup ? undefined : 'hidden'} />
              <Icon aria-hidden />
              <span>{name}</span>
              {node.kind === 'array' && <small>{shapeText(node.shape)}</small>}
            </div>
          );
        })}
      </div>
    </div>
  );
}
