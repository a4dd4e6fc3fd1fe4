// The header of the four tiled managers, which differ only in how a row finds its place in a hypercube.
import { DataFile } from '../data-file';
import { type Keywords, readRecord } from '../keywords';
import { lastAtOrBelow } from '../storage';
import type { Stream } from '../stream';
import { product, type Shape } from '../values';

export interface Cube {
  readonly shape: Shape;
  readonly tileShape: Shape;
  readonly fileNumber: number;
  readonly fileOffset: number;
  /** The values of id columns, which take no room in tiles. */
  readonly values: Keywords;
}

/** The rows from one up to `end` follow one another in a cube. */
export interface Place {
  /** Undefined if the cells are. */
  readonly cube: Cube | undefined;
  /** How many leading axes of the cube make a cell. */
  readonly cellAxes: number;
  /** The row's flat index over the other axes. */
  readonly index: number;
  readonly end: number;
}

export interface TiledHeader {
  readonly version: number;
  readonly littleEndian: boolean;
  readonly rows: number;
  readonly hypercolumn: string;
  readonly cubes: readonly Cube[];
}

type Placed = TiledHeader & { readonly placeOf: (row: number, ndim: number) => Place };

function readCube(stream: Stream): Cube {
  const [version, values] = [stream.u32(), readRecord(stream)];
  stream.bool();
  stream.u32();
  const [shape, tileShape, fileNumber] = [stream.shape(), stream.shape(), stream.i32()];
  if (shape.length > 0 && (tileShape.length !== shape.length || tileShape.includes(0))) {
    throw stream.damaged('its tiles do not fit their hypercube');
  }
  return { shape, tileShape, fileNumber, fileOffset: stream.size(version > 1), values };
}

function readCommon(stream: Stream): TiledHeader {
  return stream.object('TiledStMan', 3, (version) => {
    const size = () => stream.size(version > 2);
    const littleEndian = version > 1 && !stream.bool();
    stream.u32();
    const rows = size();
    stream.take(4 * stream.u32());
    const hypercolumn = stream.string();
    size();
    stream.u32();
    stream.list(size(), () => stream.bool() && stream.take(stream.u32() > 1 ? 12 : 8));
    return { version, littleEndian, rows, hypercolumn, cubes: stream.list(size(), () => readCube(stream)) };
  });
}

function stacked(cube: Cube | undefined, index: number, end: number): Place {
  return { cube, cellAxes: (cube?.shape.length ?? 0) - 1, index, end };
}

function readColumnKind(stream: Stream): Placed {
  stream.shape();
  const header = readCommon(stream);
  return { ...header, placeOf: (row) => stacked(header.cubes[0], row, header.rows) };
}

function readCellKind(stream: Stream): Placed {
  stream.shape();
  const header = readCommon(stream);
  const placeOf = (row: number) => {
    const cube = header.cubes[row];
    return { cube, cellAxes: cube?.shape.length ?? 0, index: 0, end: row + 1 };
  };
  return { ...header, placeOf };
}

function checkRowMap(
  stream: Stream,
  rows: number[],
  cubes: number[],
  positions: number[],
  cubeCount: number,
) {
  const sound = (row: number, at: number) =>
    (at === 0 || row >= rows[at - 1]!) && at < positions.length && (cubes[at] ?? Infinity) < cubeCount;
  if (!rows.every(sound)) throw stream.damaged('its index of rows is out of order');
}

function readShapeKind(stream: Stream): Placed {
  const header = readCommon(stream);
  stream.shape();
  const used = stream.u32();
  const [lastRows, cubes, lastPositions] = [stream.block().slice(0, used), stream.block(), stream.block()];
  checkRowMap(stream, lastRows, cubes, lastPositions, header.cubes.length);
  const placeOf = (row: number) => {
    const entry = lastAtOrBelow(lastRows, row - 1) + 1;
    const last = lastRows[entry];
    if (last === undefined) return stacked(undefined, 0, header.rows);
    return stacked(header.cubes[cubes[entry]!], lastPositions[entry]! - (last - row), last + 1);
  };
  return { ...header, placeOf };
}

function readDataKind(stream: Stream, version: number): Placed {
  const header = readCommon(stream);
  const rows = Math.min(header.rows, stream.size(version > 1 || header.version > 2));
  const used = version > 1 ? Infinity : stream.u32();
  const [starts, cubes, positions] = [
    stream.block(version > 1).slice(0, used),
    stream.block(),
    stream.block(),
  ];
  checkRowMap(stream, starts, cubes, positions, header.cubes.length);
  const placeOf = (row: number, cellAxes: number) => {
    const entry = lastAtOrBelow(starts, row);
    const cube = header.cubes[cubes[entry] ?? -1];
    if (!cube) throw stream.damaged(`row ${row} is in no hypercube`);
    const rowsPerPosition = product(cube.shape.slice(cellAxes, -1));
    const index = positions[entry]! * rowsPerPosition + row - starts[entry]!;
    return { cube, cellAxes, index, end: starts[entry + 1] ?? rows };
  };
  return { ...header, rows, placeOf };
}

export const TILED_KINDS: Readonly<Record<string, (stream: Stream, version: number) => Placed>> = {
  TiledColumnStMan: readColumnKind,
  TiledCellStMan: readCellKind,
  TiledShapeStMan: readShapeKind,
  TiledDataStMan: readDataKind,
};

export function readTiledHeader(path: string, type: string): Placed {
  const stream = new DataFile(path).stream();
  return stream.topObject(type, type === 'TiledDataStMan' ? 2 : 1, (version) =>
    TILED_KINDS[type]!(stream, version),
  );
}
