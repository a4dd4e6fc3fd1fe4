import { ProblemError } from '@/api/problem';
import { ChunkGrid } from './chunk-grid';
import { checkWritable, type Hierarchy } from './hierarchy';
import { type Points, readPoints, writePoints } from './indexing/points';
import { clearBetween } from './indexing/resize';
import { resolveIndex, resolveSelection, resultShape, type Selection, slice } from './indexing/selection';
import {
  type Chunked,
  type ReadOptions,
  readSelection,
  type WriteOptions,
  writeSelection,
} from './indexing/transfer';
import { patchObject, quote } from './json';
import { fillValueOf } from './metadata/fill';
import { parseArray } from './metadata/parse';
import { type ArrayMetadata, type NodeDocument, parseShape } from './metadata/types';
import { NodeBase } from './node';
import { joinPath } from './paths';
import { type Storage, storageOf } from './storage';
import { type Data, type DataType, type DtypeName, partsOf, product } from './values/data-type';
import { toData, type Values } from './values/to-data';

/** Values in C order: the last index runs fastest. */
export interface ArrayValues {
  readonly shape: number[];
  readonly data: Data;
}

export class ZarrArray extends NodeBase implements Chunked {
  readonly kind = 'array';
  #metadata: ArrayMetadata;
  #grid: ChunkGrid;

  constructor(hierarchy: Hierarchy, path: string, document: NodeDocument) {
    super(hierarchy, path, document);
    this.#metadata = parseArray(document);
    this.#grid = new ChunkGrid(this.store, this.chunkFolder, this.#metadata, this.label);
  }

  get metadata(): ArrayMetadata {
    return this.#metadata;
  }

  get grid(): ChunkGrid {
    return this.#grid;
  }

  get chunkFolder(): string {
    return this.format === '3-draft' ? joinPath('data/root', this.path) : this.path;
  }

  get shape(): readonly number[] {
    return this.#metadata.shape;
  }

  /** The least that can be read at once: within a shard, its inner chunk. */
  get chunkShape(): readonly number[] {
    return this.#grid.chunkShape;
  }

  get shardShape(): readonly number[] | null {
    return this.chunkShape === this.#metadata.gridShape ? null : this.#metadata.gridShape;
  }

  get dtype(): DtypeName {
    return this.#metadata.type.name;
  }

  get type(): DataType {
    return this.#metadata.type;
  }

  /** One for each dimension; null where it has no name. */
  get dimensionNames(): readonly (string | null)[] {
    return this.#metadata.dimensionNames;
  }

  /** What absent chunks read as; null where version 2 declares nothing, and they read as zero or empty. */
  get fillValue(): unknown {
    return (this.document.stored?.fill_value ?? null) === null ? null : fillValueOf(this.#metadata.fill);
  }

  /** The number of elements. */
  get size(): number {
    return product(this.shape);
  }

  async read(selection: Selection | null = null, options: ReadOptions = {}): Promise<ArrayValues> {
    const axes = resolveSelection(selection ?? [], this.shape, this.label);
    return { shape: resultShape(axes), data: await readSelection(this, axes, options) };
  }

  async write(selection: Selection | null, values: Values, options: WriteOptions = {}): Promise<void> {
    checkWritable(this.hierarchy);
    await this.#write(selection ?? [], this.shape, values, options);
  }

  /** The elements at some points, as a flat list. */
  async readPoints(points: Points, { signal }: Pick<ReadOptions, 'signal'> = {}): Promise<ArrayValues> {
    return { shape: [points.length], data: await readPoints(this, points, signal) };
  }

  async writePoints(points: Points, values: Values, options: WriteOptions = {}): Promise<void> {
    checkWritable(this.hierarchy);
    await writePoints(this, points, toData(this.type, values, points.length, this.label), options);
  }

  /** Lists the chunks, so it takes time on a large array, and is refused over HTTP. */
  storage(): Promise<Storage> {
    return storageOf(this);
  }

  /** New elements are the fill value. What is cut off is lost, and does not return on growing again. */
  async resize(shape: readonly number[]): Promise<void> {
    if (
      shape.length !== this.shape.length ||
      !shape.every((size) => Number.isSafeInteger(size) && size >= 0)
    ) {
      throw new ProblemError(
        'usage',
        `${this.label} has ${this.shape.length} dimensions, and cannot take the shape ${quote(shape)}.`,
      );
    }
    let before = this.shape;
    await this.changeStored((stored) => {
      before = parseShape(stored.shape);
      return patchObject(stored, { shape: [...shape] });
    });
    // After the shape, so that a kill never leaves an array with values missing.
    await clearBetween(this, shape, before);
  }

  /** Adds values at the end of one dimension. The shape is written last, so a kill adds none or all. */
  async append(
    values: ArrayLike<unknown>,
    axis: number | string = 0,
    options: WriteOptions = {},
  ): Promise<void> {
    const along = this.axisOf(axis);
    await this.changeStored(async (stored) => {
      const shape = [...parseShape(stored.shape)];
      const end = shape[along]!;
      const added = values.length / partsOf(this.type) / product(shape.filter((_, other) => other !== along));
      if (!Number.isInteger(added)) {
        throw new ProblemError(
          'usage',
          `${this.label} has the shape ${quote(shape)}, so ${values.length} values cannot be appended along dimension ${along}.`,
        );
      }
      shape[along] = end + added;
      await this.#write(
        shape.map((_, other) => (other === along ? slice(end, null) : null)),
        shape,
        values,
        options,
      );
      return patchObject(stored, { shape });
    });
  }

  /** The position of a dimension that is given by name or by number. */
  axisOf(axis: number | string): number {
    if (typeof axis === 'number')
      return resolveIndex(axis, this.shape.length, `The list of dimensions of ${this.label}`);
    if (this.dimensionNames.includes(axis)) return this.dimensionNames.indexOf(axis);
    throw new ProblemError(
      'usage',
      `${this.label} has no dimension ${quote(axis)}. Its dimensions are ${quote(this.dimensionNames)}.`,
    );
  }

  protected override adopt(document: NodeDocument): void {
    super.adopt(document);
    this.#metadata = parseArray(document);
    this.#grid = new ChunkGrid(this.store, this.chunkFolder, this.#metadata, this.label);
  }

  #write(
    selection: Selection,
    shape: readonly number[],
    values: Values,
    options: WriteOptions,
  ): Promise<void> {
    const axes = resolveSelection(selection, shape, this.label);
    return writeSelection(
      this,
      axes,
      toData(this.type, values, product(resultShape(axes)), this.label),
      options,
    );
  }
}
