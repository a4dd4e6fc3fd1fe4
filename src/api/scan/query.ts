import { z } from 'zod';
import { eventOptions, channelOptions } from '../events/selection-options';
import { formatUtc, readTime } from '../events/time';
import { option, optionShape, type OptionValues } from '../options';
import { inputPath } from '../paths';
import { readNumber, value, type ValueType } from '../values';
import { COLUMN_NAMES, type ColumnName, COLUMNS, isNumeric } from './columns';

/** Stands, among the words of a filter, for the rows that have no value. */
export const NONE = 'none';

/** A range includes its ends, and is open where one is null. Words are alternatives. */
export type Filter =
  | { readonly column: ColumnName; readonly min: number | null; readonly max: number | null }
  | { readonly column: ColumnName; readonly words: readonly string[] };

export interface Sort {
  readonly column: ColumnName;
  readonly descending: boolean;
}

export const columnSchema = z.literal(
  COLUMN_NAMES,
  `must name one of the columns ${COLUMN_NAMES.join(', ')}`,
);

/** Names are matched as JSON, the store and people spell them: `phiError`, `phi_error`, `phi-error`. */
function columnNamed(text: string): ColumnName | undefined {
  const key = text.replace(/[\s_-]/g, '').toLowerCase();
  return COLUMN_NAMES.find((name) => name.toLowerCase() === key);
}

const end = z.number('must be written as COLUMN=LOW:HIGH, with numbers').nullable();
const filterSchema = z
  .object({
    column: columnSchema,
    min: end.optional(),
    max: end.optional(),
    words: z.array(z.string().min(1, 'must be written as COLUMN=WORD')).optional(),
  })
  .refine(({ column, words }) => isNumeric(column) === !words, 'must give a range for numbers, else words')
  .refine(
    ({ column, min, max }) => COLUMNS[column].wraps === true || (min ?? -Infinity) <= (max ?? Infinity),
    'must run from low to high',
  ) as unknown as z.ZodType<Filter, Filter>;

export function readEnd(column: ColumnName, text: string): number | null {
  if (text.trim() === '') return null;
  return column === 'time' ? readTime(text) : readNumber(text);
}

export function writeEnd(column: ColumnName, number: number | null): string {
  if (number === null) return '';
  return column === 'time' ? formatUtc(number).replace(/\.000$/, '') : String(number);
}

export const filterValue: ValueType<Filter> = {
  schema: filterSchema,
  control: 'text',
  placeholder: 'COLUMN=TEST',
  read(text) {
    const [name = '', ...rest] = text.split('=');
    const [column, test] = [columnNamed(name), rest.join('=').trim()];
    if (!column || !isNumeric(column)) return { column, words: test.split('+').map((word) => word.trim()) };
    const [low = '', high = low, ...more] = test.split(':');
    const isRange = test !== '' && more.length === 0;
    return { column, min: isRange ? readEnd(column, low) : NaN, max: readEnd(column, high) };
  },
  write: (filter) =>
    `${filter.column}=${'words' in filter ? filter.words.join('+') : `${filter.min ?? ''}:${filter.max ?? ''}`}`,
};

const sortValue: ValueType<Sort> = {
  schema: z.object({ column: columnSchema, descending: z.boolean() }),
  control: 'text',
  placeholder: '[-]COLUMN',
  read: (text) => ({ column: columnNamed(text), descending: text.trim().startsWith('-') }),
  write: ({ column, descending }) => `${descending ? '-' : ''}${column}`,
};

const reviewSelectingOptions = {
  pol: { ...channelOptions.pol, help: 'Use only the results in this polarisation.', otherwise: 'all' },
  ...eventOptions,
};

export const queryOptions = {
  where: option(value.list(filterValue), {
    help: 'Keep the rows that pass all of these tests, as in snr=5:,phi=350:10,verdict=good+unsure.',
  }),
  sort: option(sortValue, { help: 'Order by this column; a minus puts the highest first.' }),
  ...reviewSelectingOptions,
};

export type QueryOptions = OptionValues<typeof queryOptions>;

/** Some rows of a scan, in some order. With a `revision`, rows and verdicts stay as they were then. */
export const queryShape = { path: inputPath, revision: z.string().optional(), ...optionShape(queryOptions) };
export type Query = z.output<z.ZodObject<typeof queryShape>>;
