import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { STORED_NAMES, type StoredName } from '@/api/scan/columns';
import { createGroup, type JsonObject, openGroup } from '@/formats/zarr';
import { arrayNameOf, arrayOptionsOf, CHUNK_ROWS, type ColumnValues, packed, type ScanState } from './layout';

export type Columns = Readonly<Record<StoredName, ColumnValues>>;

/** What a writer that was killed leaves beside the file that it was replacing. */
const isLeftOver = (name: string) => name.endsWith('.lock');

/** Makes an empty scan in a partial folder, over whatever an earlier attempt left there. */
export async function createScan(folder: string, attributes: JsonObject, state: ScanState): Promise<void> {
  const ours = ['zarr.json', ...(await readdir(folder)).filter(isLeftOver), ...STORED_NAMES.map(arrayNameOf)];
  for (const name of ours) await rm(join(folder, name), { recursive: true, force: true });
  const group = await createGroup(folder, { attributes: { ...attributes, scan: { ...state, rows: 0 } } });
  for (const name of STORED_NAMES) {
    await group.createArray(arrayNameOf(name), arrayOptionsOf(name, state.planned_rows));
  }
  await group.consolidate();
}

export async function writeColumns(folder: string, first: number, columns: Partial<Columns>): Promise<void> {
  const group = await openGroup(folder, { mode: 'update' });
  for (const [name, values] of Object.entries(columns) as [StoredName, ColumnValues][]) {
    const array = await group.array(arrayNameOf(name));
    await array.write([{ start: first, stop: first + values.length }], packed(name, values));
  }
}

/** Says that rows are written. It comes after them, so a kill at any moment leaves a true count. */
export async function commitRows(folder: string, rows: number): Promise<void> {
  const group = await openGroup(folder, { mode: 'update' });
  await group.setAttributes({ scan: { ...(group.attributes.scan as JsonObject), rows } });
}

/** Readies a partial for more rows: drops all but the first `rows`, and what a kill has left. */
export async function keepRows(folder: string, rows: number): Promise<void> {
  for (const name of (await readdir(folder)).filter(isLeftOver)) await rm(join(folder, name));
  await commitRows(folder, rows);
  for (const name of STORED_NAMES) {
    const chunks = join(folder, arrayNameOf(name), 'c');
    const keys = await readdir(chunks).catch(() => []);
    for (const key of keys.filter((key) => !(Number(key) * CHUNK_ROWS < rows))) await rm(join(chunks, key));
  }
}
