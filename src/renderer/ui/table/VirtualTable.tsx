import { ArrowDown, ArrowUp } from 'lucide-react';
import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  useEffect,
  useId,
  useRef,
  useState,
} from 'react';
import { releaseFocus } from '../Button';
import { type Column, isMissing, type Sort, widthOf } from './columns';
import styles from './Table.module.css';
import { useRowWindow } from './useRowWindow';

export interface VirtualTableProps<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rowCount: number;
  /** Undefined for a row that is still on its way. */
  readonly rowAt: (index: number) => Row | undefined;
  /** Told which rows are in view; `end` is not among them. */
  readonly onRange?: (first: number, end: number) => void;
  readonly sort?: Sort | null;
  readonly onSort?: (sort: Sort | null) => void;
  /** Marked, and scrolled into view. */
  readonly selectedIndex?: number;
  /** A click, or the up and down keys. */
  readonly onSelect?: (row: Row, index: number) => void;
  /** A double click, or Enter. */
  readonly onActivate?: (row: Row, index: number) => void;
  readonly isDimmed?: (row: Row) => boolean;
  readonly empty?: ReactNode;
}

function Heading<Row>({
  column,
  sort,
  onSort,
}: { readonly column: Column<Row> } & Pick<VirtualTableProps<Row>, 'sort' | 'onSort'>) {
  const { key, title, unit, align, sortable = true } = column;
  const own = sort?.key === key ? sort : undefined;
  const order = own && (own.descending ? 'descending' : 'ascending');
  const text = (
    <span>
      {title} {unit && <small>{unit}</small>}
    </span>
  );
  return (
    <div role="columnheader" aria-sort={order} data-align={align} title={unit ? `${title} (${unit})` : title}>
      {onSort && sortable ? (
        <button
          type="button"
          onClickCapture={releaseFocus}
          onClick={() => onSort(own?.descending ? null : { key, descending: own !== undefined })}
        >
          {text}
          {own && (own.descending ? <ArrowDown /> : <ArrowUp />)}
        </button>
      ) : (
        text
      )}
    </div>
  );
}

function content<Row>({ cell, value }: Column<Row>, row: Row, index: number): ReactNode {
  if (cell) return cell(row, index);
  return isMissing(value?.(row)) ? '–' : String(value?.(row));
}

/** Text that is cut short shows in full under the pointer. */
function titleIfCut({ currentTarget: cell }: MouseEvent<HTMLElement>): void {
  cell.title = cell.scrollWidth > cell.clientWidth ? cell.textContent : '';
}

/** Draws only the rows in view, however many there are. Fills its parent. */
export function VirtualTable<Row>(props: VirtualTableProps<Row>) {
  const {
    label,
    columns,
    rowCount,
    rowAt,
    onRange,
    selectedIndex = -1,
    onSelect,
    onActivate,
    isDimmed,
  } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const id = useId();
  // A row that the keys have reached before it has loaded; it is selected when it arrives.
  const [reached, setAwaited] = useState<number>();
  const awaited = reached !== undefined && reached < rowCount ? reached : undefined;
  const cursor = awaited ?? selectedIndex;
  const { first, end, pageRows, heightPx, offsetPx, onScroll } = useRowWindow(scroller, rowCount, cursor);
  useEffect(() => onRange?.(first, end), [onRange, first, end]);
  useEffect(() => {
    if (awaited !== undefined && rowAt(awaited) !== undefined) queueMicrotask(() => select(awaited));
  });

  function select(index: number) {
    const row = rowAt(index);
    setAwaited(row === undefined ? index : undefined);
    if (row !== undefined) onSelect?.(row, index);
  }

  function activate(index: number) {
    const row = index < 0 ? undefined : rowAt(index);
    if (row !== undefined) onActivate?.(row, index);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (!onSelect || rowCount === 0 || event.target !== event.currentTarget) return;
    // A view's key, such as a verdict, would act on the row that was selected before the marked one.
    if (awaited !== undefined && event.key.length === 1) event.preventDefault();
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: pageRows,
      PageUp: -pageRows,
      End: rowCount,
      Home: -rowCount,
    };
    const step = steps[event.key];
    if (step !== undefined) select(Math.max(0, Math.min(rowCount - 1, cursor + step)));
    else if (event.key === 'Enter' && onActivate) activate(cursor);
    else return;
    event.preventDefault();
  }

  const indices = Array.from({ length: Math.max(0, end - first) }, (_, at) => first + at);
  const inView = indices.map((index) => rowAt(index)).filter((row) => row !== undefined);
  const widths = columns.map((column) => widthOf(column, inView));
  const gridTemplateColumns = widths.map((width) => `minmax(${width}px, ${width}fr)`).join(' ');
  const minWidth = widths.reduce((sum, width) => sum + width, 0);
  return (
    <div
      ref={scroller}
      className={styles.table}
      role="grid"
      aria-label={label}
      aria-rowcount={rowCount + 1}
      aria-activedescendant={indices.includes(cursor) ? `${id}-${cursor}` : undefined}
      data-selectable={onSelect && true}
      tabIndex={0}
      onScroll={onScroll}
      onKeyDown={onKeyDown}
    >
      <div role="row" aria-rowindex={1} className={styles.head} style={{ gridTemplateColumns, minWidth }}>
        {columns.map((column) => (
          <Heading key={column.key} column={column} sort={props.sort} onSort={props.onSort} />
        ))}
      </div>
      <div role="rowgroup" className={styles.body} style={{ height: heightPx, minWidth }}>
        {indices.map((index) => {
          const row = rowAt(index);
          return (
            <div
              key={index}
              id={`${id}-${index}`}
              role="row"
              className={styles.row}
              style={{ gridTemplateColumns, top: offsetPx }}
              aria-rowindex={index + 2}
              aria-selected={index === cursor}
              aria-busy={row === undefined || undefined}
              data-dimmed={(row !== undefined && isDimmed?.(row)) || undefined}
              onClick={() => select(index)}
              onDoubleClick={() => activate(index)}
            >
              {columns.map((column) => (
                <div key={column.key} role="gridcell" data-align={column.align} onMouseEnter={titleIfCut}>
                  {row !== undefined && content(column, row, index)}
                </div>
              ))}
            </div>
          );
        })}
      </div>
      {rowCount === 0 && <p className={styles.none}>{props.empty ?? 'Nothing to show.'}</p>}
    </div>
  );
}
