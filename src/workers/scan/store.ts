import { STORED_NAMES } from '@/api/scan/columns';
import { columnOf, type ColumnValues } from '@/datasets/scan/layout';
import { openScan, readColumn, readRows, type Span } from '@/datasets/scan/store';
import { type Columns, commitRows, writeColumns } from '@/datasets/scan/write';

interface Place {
  readonly folder: string;
  readonly first: number;
}

export async function append({ folder, first, columns }: Place & { columns: Columns }): Promise<void> {
  await writeColumns(folder, first, columns);
  await commitRows(folder, first + columns.event.length);
}

export async function rowsOf({ path, ...span }: Span & { path: string }) {
  return readRows(await openScan(path), span);
}

/** Fills one chunk of every array from parts of other stores. Gives the number of rows. */
export async function copy({ folder, first, parts }: Place & { parts: (Span & { path: string })[] }) {
  const scans = await Promise.all(parts.map(({ path }) => openScan(path)));
  for (const name of STORED_NAMES) {
    const pieces: ColumnValues[] = [];
    for (const [at, part] of parts.entries()) pieces.push(await readColumn(scans[at]!, name, part));
    const joined = pieces.flatMap((piece) => Array.from<string | number>(piece));
    await writeColumns(folder, first, { [name]: columnOf(joined, name) });
  }
  return parts.reduce((sum, { count }) => sum + count, 0);
}
