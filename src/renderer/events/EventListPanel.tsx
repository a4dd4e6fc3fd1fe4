import { Filter, FilterX } from 'lucide-react';
import { useMemo } from 'react';
import { toCsv } from '@/api/csv';
import type { EventsSummary } from '@/api/events/frame';
import { UNJUDGED } from '@/api/events/methods';
import { eventOptions, formatEventId } from '@/api/events/selection-options';
import { formatUtc } from '@/api/events/time';
import type { EventHeader } from '@/api/events/types';
import { isoTime } from '@/api/pointing/result-json';
import { type Verdict, VERDICTS } from '@/api/scan/verdicts';
import { call } from '../client';
import {
  type Column,
  count,
  Field,
  IconButton,
  OptionsForm,
  PagedTable,
  Panel,
  Popover,
  Select,
} from '../ui';
import styles from './events.module.css';
import type { EventListState } from './useEventList';
import type { VerdictBook } from './useVerdicts';

const ROWS_PER_REQUEST = 4096;
const MARKS: Record<string, string> = { good: '✓', bad: '✕', unsure: '?' };

interface EventListPanelProps {
  readonly path: string;
  readonly has: EventsSummary['has'];
  readonly events: EventListState;
  readonly verdicts: VerdictBook;
}

function VerdictMark({ given }: { readonly given: Verdict | undefined }) {
  if (!given) return null;
  const words = [given.verdict, given.note].filter(Boolean).join(': ');
  return (
    <span className={styles.mark} data-verdict={given.verdict} title={words} aria-label={words}>
      {given.verdict !== null && Object.hasOwn(MARKS, given.verdict) ? MARKS[given.verdict] : '•'}
    </span>
  );
}

function columnsFor(has: EventsSummary['has'], verdicts: VerdictBook): Column<EventHeader>[] {
  const nameOf = (row: EventHeader) => (has.runs ? formatEventId(row) : String(row.event));
  const columns: (Column<EventHeader> | false)[] = [
    { key: 'event', title: 'Event', width: 74, value: nameOf, whole: nameOf },
    { key: 'verdict', title: '✓', width: 28, cell: (row) => <VerdictMark given={verdicts.of(row)} /> },
    has.time && {
      key: 'time',
      title: 'UTC',
      width: 68,
      cell: ({ time }) => (time === null ? '–' : formatUtc(time).slice(11, 19)),
    },
    has.trigger && {
      key: 'trigger',
      title: 'Trigger',
      width: 62,
      align: 'left',
      value: (row) => row.trigger,
    },
  ];
  return columns.filter((column) => column !== false);
}

function FilterPopover({ events, verdicts }: Pick<EventListPanelProps, 'events' | 'verdicts'>) {
  const { filter, setFilter } = events;
  const given = [...VERDICTS, ...verdicts.all].flatMap(({ verdict }) => verdict ?? []);
  const choices = [
    { value: '', label: 'any' },
    ...new Set(given),
    { value: UNJUDGED, label: 'not yet judged' },
  ];
  return (
    <>
      <Field label="Verdict">
        <Select
          choices={choices}
          value={filter.verdict ?? ''}
          onChange={(verdict) => setFilter({ ...filter, verdict: verdict || undefined })}
        />
      </Field>
      <OptionsForm options={eventOptions} values={filter} onChange={setFilter} />
    </>
  );
}

export function EventListPanel({ path, has, events, verdicts }: EventListPanelProps) {
  const { list, order, filter, itinerary } = events;
  const isFiltered = Object.values<unknown>(filter).some((set) => set !== undefined);
  const queryKey = useMemo(() => [path, order], [path, order]);
  const fetchRows = (first: number, end: number, signal?: AbortSignal) =>
    call('events.headers', { path, indices: [...order.subarray(first, end)] }, { signal });

  async function csv() {
    const rows = [];
    for (let first = 0; first < order.length; first += ROWS_PER_REQUEST) {
      for (const header of await fetchRows(first, first + ROWS_PER_REQUEST)) {
        const { verdict, note } = verdicts.of(header) ?? {};
        rows.push([header.run, header.event, isoTime(header.time), header.trigger, verdict, note]);
      }
    }
    return toCsv(['run', 'event', 'time', 'trigger', 'verdict', 'note'], rows, [path]);
  }

  const actions = (
    <>
      {isFiltered && (
        <IconButton icon={FilterX} label="Clear the filter" onClick={() => events.setFilter({})} />
      )}
      <Popover label="Filter" width={340} trigger={<IconButton icon={Filter} label="Filter events" />}>
        <FilterPopover events={events} verdicts={verdicts} />
      </Popover>
    </>
  );
  return (
    <Panel
      area="list"
      title="Events"
      subtitle={list.data && count(order.length)}
      actions={actions}
      problem={list.problem}
      onRetry={list.retry}
      busy={list.busy}
      csv={csv}
    >
      <PagedTable
        label="Events"
        columns={columnsFor(has, verdicts)}
        rowCount={order.length}
        queryKey={queryKey}
        fetchRows={fetchRows}
        sort={events.sort}
        onSort={events.setSort}
        selectedIndex={itinerary.position}
        onSelect={(_, position) => itinerary.goTo(position)}
        empty={list.data ? 'No events.' : ''}
      />
    </Panel>
  );
}
