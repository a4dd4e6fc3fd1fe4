// IncrementalStMan stores a value only at the rows where it changes.
import { DataFile } from '../data-file';

import { damaged, unsupported } from '../problems';
import { inPieces, lastAtOrBelow, type Storage } from '../storage';
import { Stream } from '../stream';
import { repeatCell, storedBytes } from '../values';
import { indirectStorage } from './array-file';
import { type Cursor, fillFrom } from './cursor';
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

/** Walks one column's changes of value. */
class Changes implements Cursor {
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  end = 0;
  /** For the bucket at hand: the row of each change, then the bucket's end; and each value's offset. */
  #rows = new Float64Array(1);
  #offsets = new Uint32Array();
  #change = 0;

  constructor(
    readonly file: DataFile,
    readonly layout: ReturnType<typeof readLayout>,
    readonly slot: number,
  ) {}

  seek(row: number, length: number): void {
    if (row < this.#rows[0]! || row >= this.#rows[this.#offsets.length]!) this.#loadBucket(row);
    const rows = this.#rows;
    const next = this.#change + 1;
    this.#change = rows[next] === row && rows[next + 1]! > row ? next : lastAtOrBelow(rows, row);
    this.at = 4 + this.#offsets[this.#change]!;
    this.end = rows[this.#change + 1]!;
    if (this.at + length > this.bytes.length)
      throw damaged(this.file.path, 'a value lies outside its bucket');
  }

  streamFrom(offset: number): Stream {
    return new Stream(this.file.path, this.bytes.subarray(offset), this.file.littleEndian);
  }

  #loadBucket(row: number): void {
    const { bucketBytes, starts, buckets } = this.layout;
    const entry = lastAtOrBelow(starts, row);
    [this.#rows, this.#offsets] = [new Float64Array(1), new Uint32Array()];
    this.bytes = this.file.bytes(HEADER_BYTES + buckets[entry]! * bucketBytes, bucketBytes);
    const word = this.streamFrom(0).u32();
    const [directory, wide] = [this.streamFrom(word & 0x0fffffff), word >>> 28 !== 0];
    for (let skipped = 0; skipped < this.slot; skipped++) directory.take(directory.u32() * (wide ? 12 : 8));
    const count = directory.u32();
    const relative = wide
      ? directory.list(count, () => directory.u64())
      : (directory.values('uInt', count) as Uint32Array);
    if (!risesFromZero(relative)) throw directory.damaged('the rows of a bucket are out of order');
    const rows = new Float64Array(count + 1).fill(starts[entry + 1]!);
    for (let change = 0; change < count; change++)
      rows[change] = Math.min(starts[entry]! + relative[change]!, rows[count]!);
    [this.#rows, this.#offsets] = [rows, directory.values('uInt', count) as Uint32Array<ArrayBuffer>];
  }
}

function fillStrings(changes: Changes): Storage['fill'] {
  return inPieces((row, most, size, target) => {
    changes.seek(row, 4);
    const value = changes.streamFrom(changes.at);
    const textBytes = value.u32() - 4;
    if (size === 1) target.values[target.at] = value.take(textBytes).toString('utf8');
    else value.valuesInto('String', size, target);
    const count = Math.min(most, changes.end - row);
    repeatCell('String', size, count, target);
    return count;
  });
}

export function openIncremental({ path, spec, littleEndian, columns }: ManagerSource): Manager {
  const file = new DataFile(path, littleEndian);
  const layout = readLayout(file);
  const rows = layout.starts.at(-1)!;
  return {
    rows,
    storage(slot) {
      const [column, changes] = [columns[slot]!, new Changes(file, layout, slot)];
      if (column.direct) {
        const cellBytes = storedBytes(column.type, uniformStretch(column, rows).size);
        if (cellBytes > layout.bucketBytes) throw damaged(path, 'a cell is larger than its bucket');
        const fill =
          column.type === 'String' ? fillStrings(changes) : fillFrom(changes, column.type, littleEndian);
        return { stretchAt: () => uniformStretch(column, rows), fill };
      }
      const stream = new Stream(path, spec);
      stream.topObject('ISM', 3, (version) => {
        if (version < 3) throw unsupported(path, `version ${version} of IncrementalStMan's array files`);
        stream.string();
      });
      return indirectStorage(`${path}i`, littleEndian, column.type, changes);
    },
  };
}
