import { useEffect, useState } from 'react';
import { pickOptions } from '@/api/options';
import { analysisOptions } from '@/api/pointing/methods';
import type { Query } from '@/api/scan/query';
import type { ScanSummary } from '@/api/scan/types';
import { useCall } from '../client';
import { EventsView } from '../events/EventsView';
import { Empty, Loading, Pending } from '../ui';
import { useShortcuts } from '../workspace';
import { isFiltered } from './query-edits';
import { type Cursor, useCursor } from './useCursor';

const PAGE_ROWS = 128;

interface TourProps {
  readonly summary: ScanSummary;
  readonly query: Query;
  readonly onLeave: () => void;
}

/** The event view, stepping through the selection as it was on entering: a verdict moves no event. */
export function Tour({ summary, query: latest, onLeave }: TourProps) {
  const [query] = useState(latest);
  const { position, busy, mark } = useCursor(query);
  const [start, setStart] = useState<number>();
  if (start === undefined && !busy) setStart(position ?? 0);
  useShortcuts('Scan results', [{ keys: ['r'], does: 'Back to the results', run: onLeave }]);
  return start === undefined ? <Loading /> : <Steps {...{ summary, query, start, mark }} />;
}

interface StepsProps extends Omit<TourProps, 'onLeave'>, Pick<Cursor, 'mark'> {
  readonly start: number;
}

function Steps({ summary, query, start, mark }: StepsProps) {
  const [wanted, setWanted] = useState(start);
  const request = { ...query, first: wanted - (wanted % PAGE_ROWS), count: PAGE_ROWS };
  const { data, ...pending } = useCall('scan.page', request, { keepPrevious: true });
  const { rows = [], first = 0, total } = data ?? {};
  // While its page is on the way, the nearest row of the page before stands in.
  const at = Math.max(0, Math.min(rows.length - 1, wanted - first));
  const [row, position] = [rows[at], first + at];
  useEffect(() => {
    if (row) mark(row.row, position);
  }, [row, position, mark]);

  if (total === undefined) return <Pending {...pending} />;
  if (!row) return <Empty>No result passes the filters.</Empty>;
  const { path, isFound } = summary.inputs[row.input as number]!;
  if (!isFound) {
    return (
      <Empty title="The events cannot be reached">
        They were at {path}. Put them back, or open them too.
      </Empty>
    );
  }
  const tour = {
    label: isFiltered(query) ? 'filtered' : 'scanned',
    position,
    count: total,
    eventIndex: row.index as number,
    pol: row.pol as string | null,
    neighbours: [rows[at + 1], rows[at - 1]].flatMap((near) =>
      near?.input === row.input ? [{ index: near.index as number, pol: near.pol as string | null }] : [],
    ),
    options: pickOptions(analysisOptions, summary.options),
    goTo: setWanted,
  };
  return <EventsView path={path} tour={tour} />;
}
