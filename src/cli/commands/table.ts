import { option, workerOptions } from '@/api/options';
import { ProblemError } from '@/api/problem';
import { cellText, columnShapeText, valueText } from '@/api/table/cell-text';
import {
  type Checksum,
  type ColumnSummary,
  MOST_PAGE_ROWS,
  type TableCell,
  tableOptions,
  type TableSummary,
} from '@/api/table/methods';
import { value } from '@/api/values';
import { defineCommand } from '../command';
import { formatFacts, formatTable, printDiagnostic } from '../output';

type ListedColumn = ColumnSummary & Partial<Checksum>;

const ELEMENTS_IN_TEXT = 4;
const ELEMENTS_IN_JSON = 100_000;

function describe(summary: TableSummary, columns: readonly ListedColumn[], checksums: boolean): string {
  const { path, content, type, subType, rows, subtables } = summary;
  const keywords = Object.entries(summary.keywords).filter(
    ([name]) => !subtables.some((subtable) => subtable.name === name),
  );
  const sections = [
    formatFacts({ path, content, type: [type, subType].filter(Boolean).join(', ') || null, rows }),
    formatTable(columns, [
      { title: 'Column', align: 'left', cell: ({ name }) => name },
      { title: 'Type', align: 'left', cell: (column) => column.type },
      { title: 'Shape', align: 'left', cell: columnShapeText },
      { title: 'Unit', align: 'left', cell: ({ unit }) => unit ?? '' },
      {
        title: 'Manager',
        align: 'left',
        cell: ({ manager, problem }) => (problem ? `${manager} (unreadable)` : manager),
      },
      ...(checksums ? [{ title: 'CRC-32', cell: ({ crc32 }: ListedColumn) => String(crc32 ?? '-') }] : []),
    ]),
    keywords.length > 0 &&
      formatTable(keywords, [
        { title: 'Keyword', align: 'left', cell: ([name]) => name },
        { title: 'Value', align: 'left', cell: ([, keyword]) => valueText(keyword) },
      ]),
    subtables.length > 0 &&
      formatTable(subtables, [
        { title: 'Subtable', align: 'left', cell: ({ name }) => name },
        { title: 'Rows', cell: (subtable) => String(subtable.rows ?? 'missing') },
      ]),
  ];
  return sections.filter(Boolean).join('\n\n');
}

function listRows(cells: readonly TableCell[][], start: number, columns: readonly ColumnSummary[]): string {
  return formatTable(
    [...cells.entries()],
    [
      { title: 'Row', cell: ([offset]) => String(start + offset) },
      ...columns.map(({ name, type }, at) => ({
        title: name,
        cell: ([, row]: [number, TableCell[]]) => cellText(row[at]!, type),
      })),
    ],
  );
}

/** Damage fails the command. A column that is merely not supported leaves the table sound. */
function reportProblems(columns: readonly ListedColumn[], cells: readonly TableCell[][]): void {
  const inCells = cells.flat().flatMap((cell) => (cell && 'problem' in cell ? [cell.problem] : []));
  const problems = [...columns.flatMap(({ problem }) => problem ?? []), ...inCells];
  const fault = problems.find(({ kind }) => kind === 'damaged' || kind === 'system');
  for (const message of new Set(problems.map((problem) => problem.message))) {
    if (message !== fault?.message) printDiagnostic(`Warning: ${message}`);
  }
  if (fault) throw new ProblemError(fault.kind, fault.message);
}

export const command = defineCommand({
  name: 'table',
  usage: '<path>',
  summary: 'Show the columns, keywords, subtables or rows of a CASA table or MeasurementSet.',
  options: {
    ...tableOptions,
    rows: option(value.range({ min: 0 }, 'FIRST:LAST'), {
      help: `Show these rows, counted from 0; up to ${MOST_PAGE_ROWS}.`,
    }),
    columns: option(value.list(value.text('NAME')), { help: 'Show only these columns.', otherwise: 'all' }),
    checksums: option(value.boolean(), {
      default: false,
      help: 'Read every cell, and give a CRC-32 for each column.',
    }),
    ...workerOptions,
  },
  async run({ args, options, json, call, print }) {
    const address = { path: args[0]!, subtable: options.subtable };
    const summary = await call('table.summary', address);
    const checksums = options.checksums ? await call('table.checksums', address) : [];
    const all = summary.columns.map((column, at): ListedColumn => ({ ...column, ...checksums[at] }));
    const columns =
      options.columns?.map((name) => {
        const column =
          all.find((one) => one.name === name) ??
          all.find((one) => one.name.toLowerCase() === name.toLowerCase());
        if (column) return column;
        throw new ProblemError(
          'usage',
          `${summary.path} has no column ${name}. Choose from ${all.map((one) => one.name).join(', ')}.`,
        );
      }) ?? all;
    const [start = 0, last = -1] = options.rows ?? [];
    const page = {
      start,
      count: Math.max(0, Math.min(last + 1, summary.rows) - start),
      columns: columns.map(({ name }) => name),
    };
    if (page.count > MOST_PAGE_ROWS)
      throw new ProblemError('usage', `--rows shows up to ${MOST_PAGE_ROWS} rows at a time. Ask for fewer.`);
    const cells =
      options.rows &&
      (await call('table.rows', {
        ...address,
        ...page,
        elements: json ? ELEMENTS_IN_JSON : ELEMENTS_IN_TEXT,
      }));
    print({ ...summary, columns, cells }, () =>
      cells ? listRows(cells, start, columns) : describe(summary, columns, options.checksums),
    );
    reportProblems(columns, cells ?? []);
  },
});
