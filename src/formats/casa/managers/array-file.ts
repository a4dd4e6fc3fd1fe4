// table.f<N>i, which holds the arrays whose shape may differ from row to row.
import { DataFile } from '../data-file';
import { arrayStretch, inPieces, once, type Storage } from '../storage';
import { repeatCell, storedBytes, type Target, type ValueType } from '../values';

const LONGEST_CELL_HEADER = 4 + 4 * 32;

/** Where a row's array lies (0 if it is undefined), and the end of the rows that share it. */
export type Locate = (row: number) => { readonly offset: number; readonly end: number };

function stringsInto(file: DataFile, offset: number, count: number, { values, at }: Target): void {
  const offsets = file.stream(offset, 4 * count);
  for (let index = 0; index < count; index++) {
    const start = offsets.u32();
    values[at + index] =
      start === 0 ? '' : file.bytes(start + 4, file.stream(start, 4).u32()).toString('utf8');
  }
}

export function indirectStorage(
  path: string,
  littleEndian: boolean,
  type: ValueType,
  locate: Locate,
): Storage {
  const open = once(() => {
    const file = new DataFile(path, littleEndian);
    return { file, referenceCountBytes: file.stream(0, 4).u32() > 0 ? 4 : 0 };
  });
  function cellAt(offset: number) {
    const { file, referenceCountBytes } = open();
    const start = offset + referenceCountBytes;
    const shape = file.stream(start, Math.max(4, Math.min(LONGEST_CELL_HEADER, file.size - start))).axes();
    return { file, shape, data: start + 4 + 4 * shape.length };
  }
  return {
    stretchAt(row) {
      const { offset, end } = locate(row);
      if (offset === 0) return arrayStretch(null, end);
      const { file, shape, data } = cellAt(offset);
      const stretch = arrayStretch(shape, end);
      file.need(data, storedBytes(type, stretch.size));
      return stretch;
    },
    fill: inPieces((row, most, size, target) => {
      const { offset, end } = locate(row);
      const { file, data } = cellAt(offset);
      if (type === 'String') stringsInto(file, data, size, target);
      else file.valuesInto(data, type, size, target);
      const count = Math.min(most, end - row);
      repeatCell(type, size, count, target);
      return count;
    }),
  };
}
