import type { ScannedOptions } from '@/api/scan/options';
import type { Query } from '@/api/scan/query';
import { CalibrateView } from '../calibration/CalibrateView';
import { useCall } from '../client';
import { Empty, Pending } from '../ui';

/** Hands the selected events to the calibration, with the options that they were scanned with. */
export function Calibrate({ query, options }: { readonly query: Query; readonly options: ScannedOptions }) {
  const { data, ...pending } = useCall('scan.events', query, { keepPrevious: true, fresh: true });
  if (!data) return <Pending {...pending} />;
  return data.length > 0 ? (
    <CalibrateView inputs={data} reviewedWith={options} isStale={pending.busy} />
  ) : (
    <Empty>No result passes the filters.</Empty>
  );
}
