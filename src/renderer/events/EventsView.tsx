import type { EventsSummary } from '@/api/events/frame';
import { useCall } from '../client';
import { Empty, Pending } from '../ui';
import { DatasetEvents } from './DatasetEvents';
import type { Tour } from './tour';
import { TourEvents } from './TourEvents';

export interface LoadedProps {
  readonly path: string;
  readonly summary: EventsSummary;
}

/** The events of a dataset: in its own list, or along a tour that another view keeps. */
export function EventsView({ path, tour }: { readonly path: string; readonly tour?: Tour }) {
  const { data: summary, ...pending } = useCall('events.summary', { path }, { keepPrevious: true });
  if (!summary) return <Pending {...pending} />;
  if (summary.eventCount === 0)
    return <Empty title="No events">This dataset describes an array, but holds no events.</Empty>;
  return tour ? (
    <TourEvents path={path} summary={summary} tour={tour} />
  ) : (
    <DatasetEvents path={path} summary={summary} />
  );
}
