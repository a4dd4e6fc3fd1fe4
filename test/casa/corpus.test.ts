import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, it } from 'vitest';
import { elementAt, isRecord, KeywordArray, TableLink } from '@/formats/casa/keywords';
import { resolveLink } from '@/formats/casa/links';
import { openTable } from '@/formats/casa/table';
import { partsOf } from '@/formats/casa/values';
import { corpus } from '../support/environment';
import { corpusPath, unpack } from '../support/files';
import { describeNeeding } from '../support/needs';
import { checksumsOf } from './checksums';

/** A value as the expected files write it. */
function written(value, table) {
  const owner = table.content.lenders[0] ?? table;
  if (value instanceof TableLink)
    return { table: relative(table.path, resolveLink(owner.path, value.table)) || '.' };
  if (value instanceof KeywordArray) return { shape: value.shape, values: written(value.values, table) };
  if (Array.isArray(value)) return value.map((item) => written(item, table));
  if (isRecord(value))
    return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, written(v, table)]));
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
}

function sample(table, column, row) {
  if (column.kind === 'record') return { row, value: written(column.record(row), table) };
  const { shape, values } = column.cell(row);
  // JSON.parse rounds a large Int64; the checksum holds its exact value.
  const at = (index) =>
    column.type === 'Int64' ? Number(values[index]) : written(elementAt(column.type, values, index), table);
  if (column.kind === 'scalar' || !shape) return { row, value: shape && at(0) };
  const size = values.length / partsOf(column.type);
  const first = Array.from({ length: Math.min(4, size) }, (_, index) => at(index));
  return { row, shape, first, ...(size > 4 && { last: at(size - 1) }) };
}

function checkColumn(table, expected) {
  const column = table.column(expected.name);
  const label = `${table.path} ${expected.name}`;
  expect([column.kind, column.kind === 'record' ? 'Record' : column.type]).toEqual([
    expected.kind,
    expected.type,
  ]);
  expect(written(column.keywords, table), label).toEqual(expected.keywords);
  if (expected.refuse) return expect(() => column.cell(0), label).toThrow(/unsupported/);
  if (expected.error) return expect(() => column.cell(0), label).toThrow(/was emptied/);
  expect(
    expected.samples.map(({ row }) => sample(table, column, row)),
    label,
  ).toEqual(expected.samples);
  if (expected.kind === 'record') return;
  expect(checksumsOf(column), label).toEqual([expected.crc32, expected.crc32]);
}

describeNeeding(['corpus'], 'real and made tables, against python-casacore', () => {
  const names = ['real', 'made'].flatMap((folder) =>
    readdirSync(join(corpus, 'casa', folder))
      .filter((file) => file.endsWith('.tar.gz'))
      .map((file) => `casa/${folder}/${file.replace('.tar.gz', '')}`),
  );

  it.each(names)('reads %s', (name) => {
    const { root, tables } = JSON.parse(readFileSync(corpusPath(`${name}.expected.json`), 'utf8'));
    const folder = dirname(unpack(`${name}.tar.gz`));
    for (const [path, expected] of Object.entries(tables)) {
      const table = openTable(join(folder, root, path));
      expect([table.content.kind, table.rows, table.type, table.subType], path).toEqual([
        expected.kind,
        expected.rows,
        expected.type,
        expected.subType,
      ]);
      expect(written(table.keywords, table), path).toEqual(expected.keywords);
      expect(table.columns.map((column) => column.name)).toEqual(
        expected.columns.map((column) => column.name),
      );
      for (const column of expected.columns) checkColumn(table, column);
      expect(table.warnings).toEqual([]);
    }
  });
});
