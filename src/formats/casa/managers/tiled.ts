import { DataFile } from '../data-file';
import type { BoundColumn } from '../description';
import { isRecord, KeywordArray, type Keywords } from '../keywords';
import { damaged, unsupported } from '../problems';
import { arrayStretch, inPieces, type RowRange, type Storage } from '../storage';
import { memoryBytes, partsOf, product, repeatCell, storedBytes } from '../values';
import { type Manager, type ManagerSource, uniformStretch } from './manager';
import { type Cube, type Place, readTiledHeader } from './tiled-header';
import { TileReader } from './tiles';

/** A reader holds buffers, so only those of the cubes last used are kept. */
const MOST_READERS = 32;

function namesIn(privateKeywords: Keywords, hypercolumn: string, role: string): string[] | undefined {
  const definition = privateKeywords[`Hypercolumn_${hypercolumn}`];
  const names = isRecord(definition) ? definition[role] : undefined;
  return names instanceof KeywordArray ? names.values.map(String) : undefined;
}

/** A tile holds its columns by falling element size, and those of one size in reverse order. */
function inTileOrder(columns: readonly BoundColumn[]): BoundColumn[] {
  const width = ({ type }: BoundColumn) => (type === 'Bool' ? 0 : memoryBytes(type, 1));
  return [...columns].reverse().sort((a, b) => width(b) - width(a));
}

function idStorage(path: string, column: BoundColumn, placeOf: (row: number) => Place): Storage {
  const { name, type } = column;
  return {
    stretchAt: (row) => uniformStretch(column, placeOf(row).end),
    fill: inPieces((row, most, _size, target) => {
      const { cube, end } = placeOf(row);
      const parts = [cube?.values[name]].flat();
      const sound = parts.length === partsOf(type) && parts.every((part) => part !== undefined);
      if (!sound) throw damaged(path, `a hypercube lacks its ${name}`);
      for (const [at, part] of parts.entries()) {
        const value = typeof part === 'string' ? part : Number(part);
        target.values[target.at * parts.length + at] = type === 'Int64' ? BigInt(value) : value;
      }
      const count = Math.min(most, end - row);
      repeatCell(type, 1, count, target);
      return count;
    }),
  };
}

/** The same cells as ranges of a cube, joined where they meet. Null if a row is not in that cube. */
function rangesInCube(ranges: readonly RowRange[], cube: Cube, placeOf: (row: number) => Place) {
  const joined: [start: number, end: number][] = [];
  for (const range of ranges) {
    for (let row = range[0]; row < range[1];) {
      const place = placeOf(row);
      if (place.cube !== cube) return null;
      const count = Math.min(range[1], place.end) - row;
      const last = joined.at(-1);
      if (last?.[1] === place.index) last[1] += count;
      else joined.push([place.index, place.index + count]);
      row += count;
    }
  }
  return joined;
}

function dataStorage(
  path: string,
  column: BoundColumn,
  placeOf: (row: number) => Place,
  open: (cube: Cube, cellAxes: number) => TileReader,
): Storage {
  const readers = new Map<Cube, TileReader>();
  function readerOf(cube: Cube, cellAxes: number): TileReader {
    if (!readers.has(cube)) {
      if (readers.size >= MOST_READERS) readers.clear();
      readers.set(cube, open(cube, cellAxes));
    }
    return readers.get(cube)!;
  }
  return {
    stretchAt(row) {
      const { cube, cellAxes, index, end } = placeOf(row);
      if (!cube?.shape.length) {
        if (column.kind === 'scalar') throw damaged(path, `row ${row} is in no hypercube`);
        return arrayStretch(null, end);
      }
      const room = product(cube.shape.slice(cellAxes)) - index;
      if (index < 0 || room <= 0) throw damaged(path, `row ${row} lies outside its hypercube`);
      const last = Math.min(end, row + room);
      const stretch = arrayStretch(cube.shape.slice(0, cellAxes), last);
      if (column.kind === 'scalar' && cellAxes > 0)
        throw damaged(path, 'it holds arrays for a scalar column');
      if (!cube.shape.includes(0)) readerOf(cube, cellAxes).need(index);
      return column.kind === 'scalar' ? uniformStretch(column, last) : stretch;
    },
    fill: inPieces((row, most, _size, target) => {
      const { cube, cellAxes, index, end } = placeOf(row);
      return readerOf(cube!, cellAxes).read(index, Math.min(most, end - row), target);
    }),
    // The rows of spectral windows alternate, but each shape has its own cube.
    fillRanges(ranges, size, { values, at }) {
      const { cube, cellAxes } = placeOf(ranges[0]![0]);
      const joined = rangesInCube(ranges, cube!, placeOf);
      const cells = product(cube!.shape.slice(cellAxes));
      if (!joined?.every(([start, end]) => start >= 0 && end <= cells)) return false;
      const reader = readerOf(cube!, cellAxes);
      let done = 0;
      for (const [start, end] of joined) {
        for (let index = start; index < end;) {
          const count = reader.read(index, end - index, { values, at: at + done * size });
          index += count;
          done += count;
        }
      }
      return true;
    },
  };
}

export function openTiled({ path, type, columns, privateKeywords }: ManagerSource): Manager {
  const header = readTiledHeader(path, type);
  const listed = namesIn(privateKeywords, header.hypercolumn, 'data');
  const data = inTileOrder(
    listed?.flatMap((name) => columns.filter((column) => column.name === name)) ?? columns,
  );
  const cellAxes = Math.max(0, data[0]?.ndim ?? 0);
  const placeOf = (row: number) => header.placeOf(row, cellAxes);
  return {
    rows: header.rows,
    storage(slot) {
      const column = columns[slot]!;
      if (
        column.kind === 'scalar' &&
        namesIn(privateKeywords, header.hypercolumn, 'id')?.includes(column.name)
      ) {
        return idStorage(path, column, placeOf);
      }
      if (!data.includes(column) || column.type === 'String') {
        throw unsupported(`Column ${column.name} of ${path}`, "a hypercube's coordinates");
      }
      return dataStorage(path, column, placeOf, (cube, axes) => {
        const bytesOf = (parts: readonly BoundColumn[]) =>
          parts.reduce((sum, part) => sum + storedBytes(part.type, product(cube.tileShape)), 0);
        const file = new DataFile(`${path}_TSM${cube.fileNumber}`, header.littleEndian);
        const columnOffset = bytesOf(data.slice(0, data.indexOf(column)));
        return new TileReader(
          { file, cube, type: column.type, tileBytes: bytesOf(data), columnOffset },
          axes,
        );
      });
    },
  };
}
