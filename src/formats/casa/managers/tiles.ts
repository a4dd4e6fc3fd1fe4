// Gathers cells out of the tiles of one hypercube. Offsets pass 2^32, so nothing here shifts bits.
import type { DataFile } from '../data-file';
import {
  allocate,
  type NumberArray,
  partsOf,
  product,
  type Shape,
  storedBytes,
  type Target,
  type ValueType,
} from '../values';
import type { Cube } from './tiled-header';

/** Below this many numbers, a loop copies faster than `set`. */
const SHORTEST_BULK_COPY = 48;

/** Where one column lies in the tiles of a cube. */
export interface TiledColumn {
  readonly file: DataFile;
  readonly cube: Cube;
  readonly type: ValueType;
  readonly tileBytes: number;
  readonly columnOffset: number;
}

/** What one tile holds of a cell: lines of `length` elements, as offsets in the tile and in the cell. */
interface Lines {
  readonly length: number;
  readonly inTile: readonly number[];
  readonly inCell: readonly number[];
}

function linesOf(cell: Shape, tile: Shape, tileNumber: number): Lines {
  let [length, inTile, inCell] = [1, [0], [0]];
  let [rest, tileStride, cellStride] = [tileNumber, 1, 1];
  for (const [axis, cellLength] of cell.entries()) {
    const [tileLength, tiles] = [tile[axis]!, Math.ceil(cellLength / tile[axis]!)];
    const first = (rest % tiles) * tileLength;
    const extent = Math.min(tileLength, cellLength - first);
    const contiguous = length === tileStride && length === cellStride;
    const steps = Array.from({ length: contiguous ? 1 : extent }, (_, step) => step);
    inTile = steps.flatMap((step) => inTile.map((offset) => offset + step * tileStride));
    inCell = steps.flatMap((step) => inCell.map((offset) => offset + (first + step) * cellStride));
    if (contiguous) length *= extent;
    [rest, tileStride, cellStride] = [
      Math.floor(rest / tiles),
      tileStride * tileLength,
      cellStride * cellLength,
    ];
  }
  return { length, inTile, inCell };
}

function copyLine(
  source: Float32Array,
  from: number,
  target: Float32Array,
  to: number,
  length: number,
): void {
  if (length >= SHORTEST_BULK_COPY) target.set(source.subarray(from, from + length), to);
  else for (let index = 0; index < length; index++) target[to + index] = source[from + index]!;
}

export class TileReader {
  readonly #column: TiledColumn;
  readonly #cell: Shape;
  readonly #tilesPerCell: number;
  /** How many elements of a tile belong to one row. */
  readonly #slice: number;
  readonly #lines: Lines[] = [];
  #scratch: ArrayBuffer | undefined;

  constructor(column: TiledColumn, cellAxes: number) {
    const { shape, tileShape } = column.cube;
    this.#column = column;
    this.#cell = shape.slice(0, cellAxes);
    this.#tilesPerCell = product(this.#cell.map((length, axis) => Math.ceil(length / tileShape[axis]!)));
    this.#slice = product(tileShape.slice(0, cellAxes));
  }

  /** Throws unless the file reaches to the end of a cell's tiles. */
  need(index: number): void {
    const { file, cube, tileBytes } = this.#column;
    file.need(cube.fileOffset, (this.#layerOf(index).layer + 1) * this.#tilesPerCell * tileBytes);
  }

  /** Reads cells from `index` as far as they share their tiles, and says how many. */
  read(index: number, most: number, target: Target): number {
    const { layer, within, room } = this.#layerOf(index);
    const [count, size] = [Math.min(most, room), product(this.#cell)];
    for (let tile = 0; tile < this.#tilesPerCell; tile++) {
      const lines = (this.#lines[tile] ??= linesOf(this.#cell, this.#column.cube.tileShape, tile));
      const slab = [layer * this.#tilesPerCell + tile, within * this.#slice, count * this.#slice] as const;
      if (lines.length === size && size === this.#slice) {
        this.#decode(...slab, target);
        continue;
      }
      const values = allocate(this.#column.type, slab[2], this.#scratch) as NumberArray;
      this.#scratch = values.buffer as ArrayBuffer;
      this.#decode(...slab, { values, at: 0 });
      this.#scatter(values, count, lines, target);
    }
    return count;
  }

  /** Which layer of tiles holds a cell, its place in them, and how many cells follow it there. */
  #layerOf(index: number) {
    const { shape, tileShape } = this.#column.cube;
    let [rest, layer, within, room, layerStride, withinStride] = [index, 0, 0, 1, 1, 1];
    for (let axis = this.#cell.length; axis < shape.length; axis++) {
      const [length, tileLength] = [shape[axis]!, tileShape[axis]!];
      const position = rest % length;
      if (axis === this.#cell.length)
        room = Math.min(tileLength - (position % tileLength), length - position);
      layer += Math.floor(position / tileLength) * layerStride;
      within += (position % tileLength) * withinStride;
      rest = Math.floor(rest / length);
      layerStride *= Math.ceil(length / tileLength);
      withinStride *= tileLength;
    }
    return { layer, within, room };
  }

  #decode(tile: number, first: number, count: number, target: Target): void {
    const { file, cube, type, tileBytes, columnOffset } = this.#column;
    const start = cube.fileOffset + tile * tileBytes + columnOffset;
    if (type !== 'Bool') {
      file.valuesInto(start + storedBytes(type, first), type, count, target);
      return;
    }
    const bit = first % 8;
    file.bitsInto(start + (first - bit) / 8, bit, count, target);
  }

  #scatter(
    slab: NumberArray,
    count: number,
    { length, inTile, inCell }: Lines,
    { values, at }: Target,
  ): void {
    const [parts, size] = [partsOf(this.#column.type), product(this.#cell)];
    // Both arrays are of the column's type, whichever that is.
    const [source, target] = [slab as Float32Array, values as Float32Array];
    for (let row = 0; row < count; row++) {
      for (let line = 0; line < inTile.length; line++) {
        const from = (row * this.#slice + inTile[line]!) * parts;
        copyLine(source, from, target, (at + row * size + inCell[line]!) * parts, length * parts);
      }
    }
  }
}
