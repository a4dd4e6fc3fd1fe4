// IncrementalStMan stores a value only at the rows where it changes.
import { DataFile } from '../data-file';
import { damaged, unsupported } from '../problems';
import { inPieces, lastAtOrBelow, type Storage } from '../storage';
import { Stream } from '../stream';
import { bytesOf, repeatCell, storedBytes, swapBytes, type Target, type ValueType } from '../values';
import { indirectStorage } from './array-file';
import { HEADER_BYTES, type Manager, type ManagerSource, uniformStretch } from './manager';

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

function risesFromZero(rows: ArrayLike<number>): boolean {
  for (let at = 1; at < rows.length; at++) if (rows[at]! < rows[at - 1]!) return false;
  return rows[0] === 0;
}

/** One column's changes of value in one bucket, which holds the rows from `first` up to `end`. */
interface Changes {
  readonly first: number;
  readonly end: number;
  /** Counted from `first`. */
  readonly rows: ArrayLike<number>;
  /** Counted from `valuesStart`, which like `bucketEnd` is a place in the file. */
  readonly offsets: Uint32Array;
  readonly valuesStart: number;
  readonly bucketEnd: number;
}

function readChanges(
  file: DataFile,
  layout: ReturnType<typeof readLayout>,
  slot: number,
  row: number,
): Changes {
  const { bucketBytes, starts, buckets } = layout;
  const entry = lastAtOrBelow(starts, row);
  const start = HEADER_BYTES + buckets[entry]! * bucketBytes;
  const bucketEnd = start + bucketBytes;
  const word = file.u32(start);
  const isWide = word >>> 28 !== 0;
  const changeBytes = isWide ? 12 : 8;
  let at = start + (word & 0x0fffffff);
  for (let skipped = 0; skipped < slot && at < bucketEnd; skipped++) at += 4 + file.u32(at) * changeBytes;
  const count = at < bucketEnd ? file.u32(at) : 0;
  if (at + 4 + count * changeBytes > bucketEnd)
    throw damaged(file.path, 'a directory lies outside its bucket');
  const directory = file.stream(at + 4, count * changeBytes);
  const rows = isWide
    ? directory.list(count, () => directory.u64())
    : (directory.values('uInt', count) as Uint32Array);
  if (!risesFromZero(rows)) throw directory.damaged('the rows of a bucket are out of order');
  const offsets = directory.values('uInt', count) as Uint32Array;
  return { first: starts[entry]!, end: starts[entry + 1]!, rows, offsets, valuesStart: start + 4, bucketEnd };
}

/** Decodes each change once, and repeats it down to the next. */
function fillChanges(file: DataFile, type: ValueType, changesAt: (row: number) => Changes): Storage['fill'] {
  return inPieces((row, most, size, target) => {
    const { first, end, rows, offsets, valuesStart, bucketEnd } = changesAt(row);
    const { values, at } = target;
    const count = Math.min(most, end - row);
    const length = type === 'String' ? 4 : storedBytes(type, size);
    const bytes = type === 'String' || type === 'Bool' ? undefined : bytesOf(type, count * size, target);
    for (let change = lastAtOrBelow(rows, row - first), done = 0; done < count; change++) {
      const next = change + 1 < rows.length ? Math.min(count, first + rows[change + 1]! - row) : count;
      if (next === done) continue;
      const offset = valuesStart + offsets[change]!;
      if (offset + length > bucketEnd) throw damaged(file.path, 'a value lies outside its bucket');
      if (bytes) file.copy(offset, length, bytes, done * length);
      else if (type === 'Bool') file.bitsInto(offset, 0, size, { values, at: at + done * size });
      else stringsInto(file, offset, bucketEnd, size, { values, at: at + done * size });
      if (next > done + 1) repeatCell(type, size, next - done, { values, at: at + done * size });
      done = next;
    }
    if (bytes && !file.littleEndian) swapBytes(type, bytes);
    return count;
  });
}

/** A cell of text starts with its whole length. */
function stringsInto(file: DataFile, offset: number, bucketEnd: number, size: number, target: Target): void {
  const length = file.u32(offset);
  if (length < 4 || offset + length > bucketEnd) throw damaged(file.path, 'a value lies outside its bucket');
  const cell = file.stream(offset + 4, length - 4);
  if (size === 1) target.values[target.at] = cell.take(length - 4).toString('utf8');
  else cell.valuesInto('String', size, target);
}

export function openIncremental({ path, spec, littleEndian, columns }: ManagerSource): Manager {
  const file = new DataFile(path, littleEndian);
  const layout = readLayout(file);
  const rows = layout.starts.at(-1)!;
  return {
    rows,
    storage(slot) {
      const column = columns[slot]!;
      let held: Changes | undefined;
      const changesAt = (row: number) =>
        held && row >= held.first && row < held.end ? held : (held = readChanges(file, layout, slot, row));
      if (column.direct) {
        const cellBytes = storedBytes(column.type, uniformStretch(column, rows).size);
        if (cellBytes > layout.bucketBytes) throw damaged(path, 'a cell is larger than its bucket');
        return {
          stretchAt: () => uniformStretch(column, rows),
          fill: fillChanges(file, column.type, changesAt),
        };
      }
      const stream = new Stream(path, spec);
      stream.topObject('ISM', 3, (version) => {
        if (version < 3) throw unsupported(path, `version ${version} of IncrementalStMan's array files`);
        stream.string();
      });
      return indirectStorage(`${path}i`, littleEndian, column.type, fillChanges(file, 'Int64', changesAt));
    },
  };
}
