import type { EventsSummary } from '@/api/events/frame';
import { useCall } from '../client';
import { Empty, Loading, ProblemNotice } from '../ui';
import { DatasetEvents } from './DatasetEvents';
import type { Tour } from './tour';
import { TourEvents } from './TourEvents';

export type { Tour };

export interface LoadedProps {
  readonly path: string;
  readonly summary: EventsSummary;
}

/** The events of a dataset: in its own list, or along a tour that another view keeps. */
export function EventsView({ path, tour }: { readonly path: string; readonly tour?: Tour }) {
  const { data: summary, problem, retry } = useCall('events.summary', { path }, { keepPrevious: true });
  if (problem) {
    return (
      <Empty>
        <ProblemNotice problem={problem} onRetry={retry} />
      </Empty>
    );
  }
  if (!summary) return <Loading />;
  if (summary.eventCount === 0)
    return <Empty title="No events">This dataset describes an array, but holds no events.</Empty>;
  return tour ? (
    <TourEvents path={path} summary={summary} tour={tour} />
  ) : (
    <DatasetEvents path={path} summary={summary} />
  );
}
