import { COLUMNS } from '@/api/scan/columns';
import { type Filter, NONE, type QueryOptions } from '@/api/scan/query';
import { type ScanTable, valueAt } from '@/api/scan/table';
import { selectEvents } from '@/datasets/selection';
import { applyTest, keptRows, type Test } from '@/science/columns/filter';
import { sharedArray } from '@/science/columns/shared';

export interface Selection {
  /** 1 for each row that is kept. */
  readonly mask: Uint8Array;
  /** Those rows, in the order asked for. */
  readonly rows: Uint32Array;
}

interface SelectInput {
  readonly path: string;
  readonly table: ScanTable;
  readonly options: QueryOptions;
  readonly order: Uint32Array | null;
}

const FLAG_WORDS = [
  ['no', 'false', '0'],
  ['yes', 'true', '1'],
];

export async function select({ path, table, options, order }: SelectInput): Promise<Selection> {
  const { where = [], pol } = options;
  const mask = await eventMask(path, table, options);
  const filters: Filter[] = pol === undefined ? where : [...where, { column: 'pol', words: [pol] }];
  for (const filter of filters) applyTest(mask, testOf(table, filter));
  return { mask, rows: keptRows(mask, order) };
}

function testOf(table: ScanTable, filter: Filter): Test {
  const { values = new Float64Array(table.length).fill(NaN), labels = [] } =
    table.columns[filter.column] ?? {};
  if (!('words' in filter)) return { values, min: filter.min ?? -Infinity, max: filter.max ?? Infinity };
  const { type } = COLUMNS[filter.column];
  const words = filter.words.map(plainWords);
  const matches = (label: string) =>
    words.some((word) => (type === 'text' ? word !== NONE && label.includes(word) : label === word));
  const kept =
    type === 'flag' ? FLAG_WORDS.map((names) => names.some(matches)) : labels.map(plainWords).map(matches);
  return { values, kept: Uint8Array.from(kept, Number), keepsNone: words.includes(NONE) };
}

/** So that `no-pulse` finds "No pulse". */
function plainWords(text: string): string {
  return text.toLowerCase().replaceAll('-', ' ');
}

async function eventMask(path: string, table: ScanTable, options: QueryOptions): Promise<Uint8Array> {
  const mask = sharedArray(Uint8Array, table.length);
  const { events, eventList, trigger, time, subsecond } = options;
  const { columns, length } = table;
  if (!columns.event || !(events ?? eventList ?? trigger ?? time ?? subsecond)) return mask.fill(1);
  const triggerAt = (_: unknown, row: number) => String(valueAt(table, 'trigger', row) ?? '');
  const headers = {
    event: columns.event.values,
    run: columns.run?.values ?? null,
    time: columns.time?.values ?? null,
    trigger: trigger && columns.trigger ? Array.from({ length }, triggerAt) : null,
  };
  for (const row of await selectEvents(path, headers, options)) mask[row] = 1;
  return mask;
}
