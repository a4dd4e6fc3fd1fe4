// IncrementalStMan stores a value only at the rows where it changes.
import { DataFile } from '../data-file';
import type { BoundColumn } from '../description';
import { damaged, unsupported } from '../problems';
import { inPieces, lastAtOrBelow, type Storage } from '../storage';
import { Stream } from '../stream';
import { repeatCell, storedBytes } from '../values';
import { indirectStorage } from './array-file';
import { HEADER_BYTES, type Manager, type ManagerSource, uniformStretch } from './manager';

/** The value that holds for a row, and the end of the rows that share it. */
type Lookup = (row: number) => { readonly value: Stream; readonly end: number };

function readLayout(file: DataFile) {
  const header = file.stream(0, HEADER_BYTES);
  const { bucketBytes, bucketCount } = header.topObject('IncrementalStMan', 5, (version) => {
    if (version > 4) header.bool();
    const sizes = { bucketBytes: header.u32(), bucketCount: header.u32() };
    header.take(version > 1 ? 16 : 8);
    return sizes;
  });
  const index = file.stream(HEADER_BYTES + bucketCount * bucketBytes);
  return index.topObject('ISMIndex', 2, (version) => {
    const used = index.u32();
    const [starts, buckets] = [index.block(version > 1).slice(0, used + 1), index.block().slice(0, used)];
    const complete = starts.length > used && buckets.length === used;
    if (!complete || !risesFromZero(starts) || buckets.some((bucket) => bucket >= bucketCount)) {
      throw index.damaged('its index of rows is out of order');
    }
    return { bucketBytes, starts, buckets };
  });
}

function risesFromZero(rows: readonly number[]): boolean {
  return rows[0] === 0 && rows.every((row, at) => at === 0 || row >= rows[at - 1]!);
}

/** A bucket's changes to one column: the rows, counted from the bucket's first, and their values' offsets. */
function readChanges(file: DataFile, bytes: Buffer, slot: number) {
  const from = (offset: number) => new Stream(file.path, bytes.subarray(offset), file.littleEndian);
  const word = from(0).u32();
  const [directory, wide] = [from(word & 0x0fffffff), word >>> 28 !== 0];
  for (let skipped = 0; skipped < slot; skipped++) directory.take(directory.u32() * (wide ? 12 : 8));
  const rows = directory.list(directory.u32(), () => directory.size(wide));
  const offsets = directory.list(rows.length, () => directory.u32());
  if (!risesFromZero(rows)) throw directory.damaged('the rows of a bucket are out of order');
  return { rows, value: (change: number) => from(4 + offsets[change]!) };
}

function lookupIn(file: DataFile, layout: ReturnType<typeof readLayout>, slot: number): Lookup {
  const { bucketBytes, starts, buckets } = layout;
  let held: ({ entry: number } & ReturnType<typeof readChanges>) | undefined;
  return (row) => {
    const entry = lastAtOrBelow(starts, row);
    if (held?.entry !== entry) {
      const bytes = file.bytes(HEADER_BYTES + buckets[entry]! * bucketBytes, bucketBytes);
      held = { entry, ...readChanges(file, bytes, slot) };
    }
    const first = starts[entry]!;
    const change = lastAtOrBelow(held.rows, row - first);
    const end = Math.min(first + (held.rows[change + 1] ?? Infinity), starts[entry + 1]!);
    return { value: held.value(change), end };
  };
}

function directStorage(column: BoundColumn, rows: number, lookup: Lookup): Storage {
  const { type } = column;
  return {
    stretchAt: () => uniformStretch(column, rows),
    fill: inPieces((row, most, size, target) => {
      const { value, end } = lookup(row);
      const textBytes = type === 'String' ? value.u32() - 4 : 0;
      if (type === 'String' && size === 1) target.values[target.at] = value.take(textBytes).toString('utf8');
      else value.valuesInto(type, size, target);
      const count = Math.min(most, end - row);
      repeatCell(type, size, count, target);
      return count;
    }),
  };
}

export function openIncremental({ path, spec, littleEndian, columns }: ManagerSource): Manager {
  const file = new DataFile(path, littleEndian);
  const layout = readLayout(file);
  const rows = layout.starts.at(-1)!;
  return {
    rows,
    storage(slot) {
      const [column, lookup] = [columns[slot]!, lookupIn(file, layout, slot)];
      if (column.direct) {
        const cellBytes = storedBytes(column.type, uniformStretch(column, rows).size);
        if (cellBytes > layout.bucketBytes) throw damaged(path, 'a cell is larger than its bucket');
        return directStorage(column, rows, lookup);
      }
      const stream = new Stream(path, spec);
      stream.topObject('ISM', 3, (version) => {
        if (version < 3) throw unsupported(path, `version ${version} of IncrementalStMan's array files`);
        stream.string();
      });
      return indirectStorage(`${path}i`, littleEndian, column.type, (row) => {
        const { value, end } = lookup(row);
        return { offset: value.u64(), end };
      });
    },
  };
}
