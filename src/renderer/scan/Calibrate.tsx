import { channelOptions, sourceOptions } from '@/api/events/selection-options';
import { pickOptions } from '@/api/options';
import type { ScannedOptions } from '@/api/scan/options';
import type { Query } from '@/api/scan/query';
import { CalibrateView } from '../calibration/CalibrateView';
import { useCall } from '../client';
import { Empty, Loading, ProblemNotice } from '../ui';

const HANDED_OVER = { ...channelOptions, ...sourceOptions };

/** Hands the selected events to the calibration, with the scan's channels and known source. */
export function Calibrate({ query, options }: { readonly query: Query; readonly options: ScannedOptions }) {
  const { data, problem, retry } = useCall('scan.events', query, { keepPrevious: true });
  if (problem) {
    return (
      <Empty>
        <ProblemNotice problem={problem} onRetry={retry} />
      </Empty>
    );
  }
  if (!data) return <Loading />;
  return data.length > 0 ? (
    <CalibrateView inputs={data} defaults={pickOptions(HANDED_OVER, options)} />
  ) : (
    <Empty>No result passes the filters.</Empty>
  );
}
