// StManAipsIO, the original manager: whole columns, one after another, always big-endian.
import { DataFile } from '../data-file';
import type { BoundColumn } from '../description';
import type { Storage } from '../storage';
import type { Stream } from '../stream';
import { partsOf, type Values } from '../values';
import { indirectStorage } from './array-file';
import { type Manager, type ManagerSource, uniformStretch } from './manager';

const WIDE_OFFSET_FOLLOWS = 0x80000001;

/** Reads the runs of rows that make a column. `run` gives an item for each of its rows. */
function readRuns<T>(stream: Stream, rows: number, run: (count: number, version: number) => T[]): T[] {
  return stream.object('StManColumnAipsIO', 2, (version) => {
    if (stream.u32() !== rows) throw stream.damaged('its columns differ in length');
    const runs: T[][] = [];
    for (let done = 0; done < rows; done += runs.at(-1)!.length) {
      runs.push(run(stream.u32() || rows - done, version));
    }
    return runs.flat();
  });
}

function inMemory(column: BoundColumn, cells: readonly Values[]): Storage {
  return {
    stretchAt: () => uniformStretch(column, cells.length),
    fill(start, count, _size, { values, at }) {
      let to = at * partsOf(column.type);
      for (const cell of cells.slice(start, start + count)) for (const part of cell) values[to++] = part;
    },
  };
}

function readScalars(stream: Stream, rows: number, column: BoundColumn): Storage {
  const parts = partsOf(column.type);
  const cells = readRuns(stream, rows, (length) => {
    stream.u32();
    const values = stream.values(column.type, length);
    return Array.from({ length }, (_, row) => values.slice(row * parts, (row + 1) * parts));
  });
  return inMemory(column, cells);
}

function readDirectArrays(stream: Stream, rows: number, column: BoundColumn): Storage {
  return stream.object('StManColumnArrayAipsIO', 2, (arrayVersion) => {
    if (arrayVersion === 1) {
      stream.u32();
      stream.shape();
      stream.u32();
    }
    const cells = readRuns(stream, rows, (count, version) =>
      stream.list(count, (row) => {
        if (version === 1 || row === 0) stream.u32();
        return stream.values(column.type, uniformStretch(column, rows).size);
      }),
    );
    return inMemory(column, cells);
  });
}

function readIndirectArrays(stream: Stream, rows: number, column: BoundColumn): Storage {
  return stream.object('StManColumnIndArrayAipsIO', 2, (version) => {
    stream.i32();
    const fileNumber = stream.i32();
    const offsets = readRuns(stream, rows, (count) =>
      stream.list(count, () => {
        const offset = stream.u32();
        return offset === WIDE_OFFSET_FOLLOWS ? stream.u64() : offset;
      }),
    );
    const path = `${stream.path}i${version === 1 ? fileNumber : ''}`;
    const stored = BigInt64Array.from(offsets, BigInt);
    return indirectStorage(path, false, column.type, (start, count, _size, { values, at }) =>
      (values as BigInt64Array).set(stored.subarray(start, start + count), at),
    );
  });
}

export function openAipsIO({ path, columns }: ManagerSource): Manager {
  const stream = new DataFile(path).stream();
  return stream.topObject('StManAipsIO', 2, (version) => {
    if (version > 1) stream.string();
    stream.take(8);
    const rows = stream.u32();
    stream.take(4 * stream.u32());
    const storages = columns.map((column) => {
      if (column.kind === 'scalar') return readScalars(stream, rows, column);
      return (column.direct ? readDirectArrays : readIndirectArrays)(stream, rows, column);
    });
    return { rows, storage: (slot) => storages[slot]! };
  });
}
