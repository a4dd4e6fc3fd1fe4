import type { ScanTable } from '@/api/scan/table';
import type { Verdict, VerdictChange } from '@/api/scan/verdicts';
import { reviewCsvLines } from '@/datasets/scan/csv';
import { derivedColumns, loadColumn, type LoadedName, verdictColumns } from '@/datasets/scan/table';
import { readVerdicts, saveVerdict } from '@/datasets/verdicts/file';
import { sortedRows } from '@/science/columns/sort';
import { checkEvents, eventsOf, identify, readEvents } from './events';
import { plot } from './plot';
import type { Report } from './report/report';
import { select } from './select';
import { statistics } from './statistics';
import { append, copy, rowsOf } from './store';

/** Tables lie in shared memory, so any worker serves any request without a copy or a cache of its own. */
export const tasks = {
  'scan.append': append,
  'scan.rows': rowsOf,
  'scan.copy': copy,

  'scan.column': ({ path, name, length }: { path: string; name: LoadedName; length: number }) =>
    loadColumn(path, name, length),
  'scan.derive': ({ table, names }: { table: ScanTable; names: string[] }) => derivedColumns(table, names),
  'scan.joinVerdicts': ({ table, given }: { table: ScanTable; given: (readonly Verdict[])[] }) =>
    verdictColumns(table, given),
  'scan.sort': ({ values, descending }: { values: Float64Array; descending: boolean }) =>
    sortedRows(values, descending),
  'scan.select': select,
  'scan.plot': plot,
  'scan.statistics': statistics,
  'scan.events': eventsOf,
  'scan.checkEvents': checkEvents,
  'scan.readEvents': readEvents,
  'scan.csv': reviewCsvLines,
  'scan.report': async (report: Report) => (await import('./report/report')).renderReport(report),

  'scan.identify': identify,
  'scan.verdicts': readVerdicts,
  'scan.judge': ({ path, change }: { path: string; change: VerdictChange }) => saveVerdict(path, change),
};
