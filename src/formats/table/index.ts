import { readFile, stat } from 'node:fs/promises';
import { ProblemError } from '@/api/problem';
import { startsWith } from '../bytes/reader';
import { checkTableSize } from './limits';
import { type Sheet, splitSheet } from './sheet';
import { Table } from './table';
import { decodeText } from './text';
import type { ColumnSpecs } from './titles';
import { workbookText } from './workbook';

export { type Column, labelKey } from './column';
export { type Assignment, type Assignments, Table } from './table';
export type { ColumnSpec, ColumnSpecs } from './titles';
export { convert, type Unit, unitNamed, unitsLike } from './units';

export function parseSheet(bytes: Uint8Array, name: string): Sheet {
  const isZip = startsWith(bytes, [0x50, 0x4b, 3, 4]);
  return isZip ? splitSheet(workbookText(bytes, name), name, ',') : splitSheet(decodeText(bytes, name), name);
}

export async function readSheet(path: string): Promise<Sheet> {
  const found = await stat(path);
  if (!found.isFile()) throw new ProblemError('invalid', `${path} is not a file. Name the table's own file.`);
  checkTableSize(path, 'bytes', found.size);
  return parseSheet(await readFile(path), path);
}

/**
 * Reads a table however it was saved, and finds its columns by their titles. A table without a
 * header is read only if `withoutHeader` gives the order of its columns, and they are that many.
 */
export async function readTable<Key extends string>(
  path: string,
  specs: ColumnSpecs<Key>,
  { withoutHeader }: { readonly withoutHeader?: readonly (readonly NoInfer<Key>[])[] } = {},
): Promise<Table<Key>> {
  const table = new Table(await readSheet(path), specs);
  const order = table.layout.header ? undefined : withoutHeader?.find(({ length }) => length === table.width);
  return (order ? table.assigned(order.map((key) => ({ key }))) : table).checked();
}
