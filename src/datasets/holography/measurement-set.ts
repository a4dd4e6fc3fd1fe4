import { openTable, type Table } from '@/formats/casa/table';

/** A MeasurementSet as one job sees it. */
export interface Opened {
  readonly path: string;
  readonly job: string;
}

interface Tables {
  readonly job: string;
  readonly main: Table;
  pointing?: Table;
}

let last: Tables | undefined;

/** The indices of the storage managers are kept from one batch of a job to the next. */
function tablesOf({ path, job }: Opened): Tables {
  if (last?.job !== job) last = { job, main: openTable(path) };
  return last;
}

export const mainTable = (opened: Opened): Table => tablesOf(opened).main;

export function pointingTable(opened: Opened): Table {
  const tables = tablesOf(opened);
  return (tables.pointing ??= tables.main.subtable('POINTING'));
}
