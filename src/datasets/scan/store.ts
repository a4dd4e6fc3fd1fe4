import { ProblemError } from '@/api/problem';
import { STORED_NAMES, type StoredName } from '@/api/scan/columns';
import type { ScanRow } from '@/api/scan/row';
import { decodeNumbers } from '@/formats/cf';
import { findNode, type ZarrGroup, type ZarrNode } from '@/formats/zarr';
import { checkFormatVersion } from '../provenance';
import {
  arrayNameOf,
  CHUNK_ROWS,
  type ColumnValues,
  fieldOf,
  FORMAT_VERSION,
  holdsWords,
  type ScanState,
  stateSchema,
} from './layout';

export interface Scan {
  readonly path: string;
  readonly group: ZarrGroup;
  readonly state: ScanState;
}

/** Some consecutive rows. */
export interface Span {
  readonly first: number;
  readonly count: number;
}

export function isScan(node: ZarrNode | null): node is ZarrGroup {
  return node?.kind === 'group' && node.attributes.boresight_kind === 'scan';
}

/** Opens a whole scan or a partial one. Only the first `state.rows` rows may be read. */
export async function openScan(path: string): Promise<Scan> {
  const group = await findNode(path);
  if (!isScan(group)) {
    throw new ProblemError(
      'invalid',
      `${path} is not a scan. Make one with "boresight scan EVENTS --out STORE".`,
    );
  }
  checkFormatVersion(path, group.attributes, FORMAT_VERSION);
  const { data: state } = stateSchema.safeParse(group.attributes.scan);
  if (!state) throw damaged(path, 'its attribute "scan" is missing or broken');
  return { path, group, state };
}

/** Cuts rows at the edges of the store's chunks. */
export function* chunkSpans(first: number, end: number): Generator<Span> {
  for (let start = first; start < end;) {
    const stop = Math.min(end, start - (start % CHUNK_ROWS) + CHUNK_ROWS);
    yield { first: start, count: stop - start };
    start = stop;
  }
}

export async function readColumn(
  scan: Scan,
  name: StoredName,
  { first, count }: Span,
): Promise<ColumnValues> {
  const array = await scan.group.array(arrayNameOf(name));
  const isFit = array.shape.length === 1 && array.size >= first + count;
  if (!isFit || holdsWords(name) !== (array.dtype === 'string')) {
    throw damaged(scan.path, `its array "${array.name}" has the wrong shape or type`);
  }
  const onAbsent = () => {
    throw damaged(scan.path, `a chunk of its array "${array.name}" is missing`);
  };
  const { data } = await array.read([{ start: first, stop: first + count }], { onAbsent });
  return holdsWords(name) ? (data as string[]) : decodeNumbers(array, data);
}

export async function readRows(scan: Scan, span: Span): Promise<ScanRow[]> {
  const rows = Array.from({ length: span.count }, (): Record<string, unknown> => ({}));
  for (const name of STORED_NAMES) {
    const values = await readColumn(scan, name, span);
    rows.forEach((row, at) => (row[name] = fieldOf(name, values[at]!)));
  }
  return rows as unknown as ScanRow[];
}

function damaged(path: string, cause: string): ProblemError {
  return new ProblemError('damaged', `${path} is damaged: ${cause}. Copy it again, or repeat the scan.`);
}
