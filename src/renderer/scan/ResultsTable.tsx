import { Columns3, TriangleAlert } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { COLUMN_NAMES, type ColumnName, COLUMNS, formatValue, isNumeric } from '@/api/scan/columns';
import type { Query, Sort } from '@/api/scan/query';
import type { TableRow } from '@/api/scan/table';
import type { ScanInput, ScanSummary } from '@/api/scan/types';
import { call, useCall } from '../client';
import { verdictIn } from '../events/useVerdicts';
import { Badge, Checkbox, type Column, IconButton, PagedTable, Panel, Popover, type Tone } from '../ui';
import { useShortcuts, useViewState } from '../workspace';
import styles from './scan.module.css';
import type { Cursor } from './useCursor';
import { eventOf } from './useJudging';

/** In the order shown. Any other column goes before the last two. */
const USUAL: ColumnName[] = [
  'run',
  'event',
  'time',
  'pol',
  'status',
  'verdict',
  'phi',
  'theta',
  'elevation',
  'phiError',
  'thetaError',
  'peak',
  'snr',
  'residual',
];
const LAST: ColumnName[] = ['note', 'problem'];
const ORDER = [...USUAL, ...COLUMN_NAMES.filter((name) => ![...USUAL, ...LAST].includes(name)), ...LAST];

const WIDTHS: Partial<Record<ColumnName, number>> = {
  run: 52,
  event: 76,
  time: 184,
  pol: 44,
  status: 108,
  verdict: 70,
  dataset: 130,
};
const TONES: Partial<Record<string, Tone>> = {
  ambiguous: 'warning',
  'no direction': 'warning',
  damaged: 'danger',
  good: 'good',
  bad: 'danger',
  unsure: 'warning',
};

function cellOf(name: ColumnName, row: TableRow): ReactNode {
  const text = formatValue(name, row[name]);
  if (isNumeric(name)) return text.replace(/^-/, '−') || '–';
  if (name === 'status' && row.warnings && text !== 'damaged') {
    return (
      <Badge tone="warning" hint={String(row.warnings)}>
        <TriangleAlert role="img" aria-label="Warning" aria-hidden={false} />
        {text}
      </Badge>
    );
  }
  const tone =
    (name === 'status' || name === 'verdict') && Object.hasOwn(TONES, text) ? TONES[text] : undefined;
  if (tone) return <Badge tone={tone}>{text}</Badge>;
  return (
    <span className={styles.words} title={text}>
      {text}
    </span>
  );
}

/** The verdict as it stands on the disk, which may be newer than the row. */
function VerdictCell({ row, input }: { readonly row: TableRow; readonly input: ScanInput }) {
  const { data } = useCall('scan.verdicts', input.isFound ? { path: input.path } : null);
  const verdict = data ? (verdictIn(data.verdicts, eventOf(row))?.verdict ?? null) : row.verdict;
  return cellOf('verdict', { ...row, verdict });
}

function columnOf(name: ColumnName, { inputs }: ScanSummary): Column<TableRow> {
  const { title, unit, type } = COLUMNS[name];
  return {
    key: name,
    title,
    unit: type === 'time' ? 'UTC' : unit,
    width: WIDTHS[name] ?? (type === 'text' ? 110 : Math.max(unit ? 66 : 54, 30 + 5.6 * title.length)),
    whole: isNumeric(name) && type !== 'time' ? (row) => formatValue(name, row[name]) : undefined,
    align: isNumeric(name) && type !== 'time' ? undefined : 'left',
    cell: (row) =>
      name === 'verdict' ? <VerdictCell row={row} input={inputs[row.input as number]!} /> : cellOf(name, row),
  };
}

interface ResultsTableProps {
  readonly summary: ScanSummary;
  readonly query: Query;
  readonly cursor: Cursor;
  readonly onSort: (sort: Sort | undefined) => void;
  readonly onActivate: () => void;
}

export function ResultsTable({ summary, query, cursor, onSort, onActivate }: ResultsTableProps) {
  const [shown, setShown] = useViewState<ColumnName[]>('scan.columns', [
    ...USUAL,
    ...LAST,
    ...(summary.columns.run || summary.inputs.length === 1 ? [] : ['dataset' as const]),
  ]);
  const { data, problem, busy, isPrevious, retry } = useCall(
    'scan.page',
    { ...query, first: 0, count: 1 },
    { keepPrevious: true },
  );
  const place = useRef<HTMLDivElement>(null);
  function focus() {
    place.current?.querySelector<HTMLElement>('[role=grid]')?.focus();
    const first = isPrevious ? undefined : data?.rows[0];
    if (first && cursor.row === null) cursor.mark(first.row, 0);
  }
  useShortcuts('Scan results', [
    { keys: ['ArrowDown', 'ArrowUp'], does: 'Go to the table, and move in it', run: focus },
  ]);
  const present = ORDER.filter((name) => summary.columns[name] ?? name === 'verdict');
  const chooser = (
    <Popover label="Columns" trigger={<IconButton icon={Columns3} label="Choose the columns" />}>
      <div className={styles.checks}>
        {present.map((name) => (
          <Checkbox
            key={name}
            label={COLUMNS[name].title}
            value={shown.includes(name)}
            onChange={(isOn) => setShown(isOn ? [...shown, name] : shown.filter((other) => other !== name))}
          />
        ))}
      </div>
    </Popover>
  );
  return (
    <Panel
      area="table"
      title="Table"
      subtitle="Enter shows the event · 1 good · 2 bad · 3 unsure · 0 clears"
      actions={chooser}
      onRetry={retry}
      {...{ problem, busy }}
    >
      {data && (
        <div ref={place} className={styles.contents}>
          <PagedTable
            label="Results"
            columns={present.filter((name) => shown.includes(name)).map((name) => columnOf(name, summary))}
            rowCount={data.total}
            queryKey={[query]}
            fetchRows={async (first, end, signal) =>
              (await call('scan.page', { ...query, first, count: end - first }, { signal })).rows
            }
            sort={query.sort && { key: query.sort.column, descending: query.sort.descending }}
            onSort={(sort) =>
              onSort(sort ? { column: sort.key as ColumnName, descending: sort.descending } : undefined)
            }
            selectedIndex={cursor.position ?? undefined}
            onSelect={({ row }, position) => cursor.mark(row, position)}
            onActivate={onActivate}
            isDimmed={({ status }) => status === 'no pulse'}
            empty="No result passes the filters."
          />
        </div>
      )}
    </Panel>
  );
}
