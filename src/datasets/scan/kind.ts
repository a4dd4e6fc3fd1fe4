import type { ScanFacts } from '@/api/scan/types';
import type { DatasetKind } from '../kind';
import { originsOf } from './origins';
import { isScan, openScan } from './store';

export const scanKinds: readonly DatasetKind[] = [
  {
    name: 'scan',
    recognises: ({ node }) => isScan(node),
    async describe({ location }) {
      const scan = await openScan(location);
      const { rows, planned_rows: plannedRows, shard } = scan.state;
      const { events, options, software } = await originsOf(scan);
      return {
        results: rows,
        plannedResults: plannedRows,
        complete: rows === plannedRows,
        shard,
        inputs: events,
        options,
        software,
      } satisfies ScanFacts;
    },
  },
];
