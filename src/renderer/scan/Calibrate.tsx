import type { Query } from '@/api/scan/query';
import { CalibrateView } from '../calibration/CalibrateView';
import { useCall } from '../client';
import { Empty, Loading, ProblemNotice } from '../ui';

/** Hands the events of the selection to the calibration. */
export function Calibrate({ query }: { readonly query: Query }) {
  const { data, problem, retry } = useCall('scan.events', query, { keepPrevious: true });
  if (problem) {
    return (
      <Empty>
        <ProblemNotice problem={problem} onRetry={retry} />
      </Empty>
    );
  }
  if (!data) return <Loading />;
  return data.length > 0 ? <CalibrateView inputs={data} /> : <Empty>No result passes the filters.</Empty>;
}
