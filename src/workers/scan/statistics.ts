import { noCounts, type Status } from '@/api/scan/row';
import type { ScanTable } from '@/api/scan/table';
import type { Statistics } from '@/api/scan/types';

export function statistics({ table, mask }: { table: ScanTable; mask: Uint8Array }): Statistics {
  const { status, residual } = table.columns;
  const perCode = new Uint32Array(status?.labels?.length ?? 0);
  const residuals = new Float64Array(residual ? table.length : 0);
  let count = 0;
  for (let row = 0; row < table.length; row++) {
    if (!mask[row]) continue;
    perCode[status!.values[row]!]!++;
    if (residual && residual.values[row]! >= 0) residuals[count++] = residual.values[row]!;
  }
  const counts = noCounts();
  status?.labels?.forEach((label, code) => (counts[label as Status] = perCode[code]!));
  if (count === 0) return { counts, residual: null };
  const sorted = residuals.subarray(0, count).sort();
  // Between neighbours, as NumPy's default.
  const quantile = (share: number) => {
    const place = share * (count - 1);
    const [below, above] = [sorted[Math.floor(place)]!, sorted[Math.ceil(place)]!];
    return below + (above - below) * (place % 1);
  };
  return { counts, residual: { count, median: quantile(0.5), p68: quantile(0.68), p95: quantile(0.95) } };
}
