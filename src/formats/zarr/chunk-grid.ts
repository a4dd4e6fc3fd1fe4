import { type ChunkChange, type ChunkFiles, chunkShapeOf, openChunkFiles } from './chunks';
import { forEachLimited } from './concurrency';
import { explain } from './faults';
import { combinations, flatIndex, gridCounts, type Piece, splitRuns } from './indexing/grid';
import type { AxisSelection } from './indexing/selection';
import type { ArrayMetadata } from './metadata/types';
import { joinPath } from './paths';
import { sizeOf, type Store } from './stores/store';
import { type Data, product } from './values/data-type';

/** The chunks wanted from one key, each with whatever its user needs to know. */
export interface Visit<Part> {
  readonly cell: readonly number[];
  readonly chunks: readonly { readonly place: number; readonly part: Part }[];
}

/** Chunks in flight stay within this, and within the usual number. */
const BYTES_IN_FLIGHT = 128 * 2 ** 20;
const MOST_IN_FLIGHT = 8;

/** Where an array's chunks are. A cell of the grid is what one key holds: a chunk, or a shard of them. */
export class ChunkGrid {
  readonly chunkShape: readonly number[];
  /** How many chunks a cell holds along each dimension. */
  readonly perCell: readonly number[];
  readonly #store: Store;
  readonly #folder: string;
  readonly #metadata: ArrayMetadata;
  readonly #label: string;
  readonly #atOnce: number;
  #files: Promise<ChunkFiles> | undefined;

  constructor(store: Store, folder: string, metadata: ArrayMetadata, label: string) {
    this.chunkShape = chunkShapeOf(metadata);
    this.perCell = gridCounts(metadata.gridShape, this.chunkShape);
    this.#store = store;
    this.#folder = folder;
    this.#metadata = metadata;
    this.#label = label;
    const cellBytes = product(metadata.gridShape) * (metadata.type.itemBytes ?? 8);
    this.#atOnce = Math.max(1, Math.min(MOST_IN_FLIGHT, Math.floor(BYTES_IN_FLIGHT / cellBytes)));
  }

  /** The key of a cell within the array's folder. */
  nameOf(cell: readonly number[]): string {
    const { prefix, separator, scalar } = this.#metadata.keys;
    return cell.length === 0 ? scalar : prefix + cell.join(separator);
  }

  keyOf(cell: readonly number[]): string {
    return joinPath(this.#folder, this.nameOf(cell));
  }

  cellOf(chunk: readonly number[]): number[] {
    return chunk.map((at, axis) => Math.floor(at / this.perCell[axis]!));
  }

  placeOf(chunk: readonly number[]): number {
    return flatIndex(
      chunk.map((at, axis) => at % this.perCell[axis]!),
      this.perCell,
    );
  }

  /** The cells that a selection touches, each once. */
  *visits(axes: readonly AxisSelection[]): Generator<Visit<Piece[]>> {
    if (axes.some(({ count }) => count === 0)) return;
    const byCell = axes.map(({ runs }, axis) => {
      const groups = new Map<number, Piece[]>();
      for (const piece of splitRuns(runs, this.chunkShape[axis]!)) {
        const cell = Math.floor(piece.chunk / this.perCell[axis]!);
        if (!groups.get(cell)?.push(piece)) groups.set(cell, [piece]);
      }
      return [...groups];
    });
    for (const groups of combinations(byCell)) {
      const parts = [...combinations(groups.map(([, pieces]) => pieces))];
      const chunks = parts.map((part) => ({ place: this.placeOf(part.map(({ chunk }) => chunk)), part }));
      yield { cell: groups.map(([cell]) => cell), chunks };
    }
  }

  /** Loads the codecs, and throws if they cannot be used. */
  open(): Promise<ChunkFiles> {
    return (this.#files ??= openChunkFiles(this.#store, this.#metadata).catch((error: unknown) => {
      throw explain(error, this.#label);
    }));
  }

  /** `use` gets undefined for an absent chunk, and may keep or change what it gets. */
  read<Part>(
    visits: Iterable<Visit<Part>>,
    use: (part: Part, data: Data | undefined) => void,
    signal?: AbortSignal,
  ): Promise<void> {
    return this.#each(visits, signal, (files, key, { chunks }) =>
      files.read(
        key,
        chunks.map(({ place }) => place),
        (at, data) => use(chunks[at]!.part, data),
        signal,
      ),
    );
  }

  update<Part>(
    visits: Iterable<Visit<Part>>,
    changeOf: (part: Part) => ChunkChange,
    signal?: AbortSignal,
  ): Promise<void> {
    return this.#each(visits, signal, (files, key, { chunks }) =>
      files.update(key, new Map(chunks.map(({ place, part }) => [place, changeOf(part)]))),
    );
  }

  /** The same, but a key that is absent is left alone. */
  updatePresent<Part>(visits: Iterable<Visit<Part>>, changeOf: (part: Part) => ChunkChange): Promise<void> {
    return this.#each(visits, undefined, async (_, key, visit) => {
      if ((await sizeOf(this.#store, key)) !== undefined) await this.update([visit], changeOf);
    });
  }

  async #each<Part>(
    visits: Iterable<Visit<Part>>,
    signal: AbortSignal | undefined,
    work: (files: ChunkFiles, key: string, visit: Visit<Part>) => Promise<void>,
  ): Promise<void> {
    const files = await this.open();
    const visitOne = async (visit: Visit<Part>) => {
      signal?.throwIfAborted();
      try {
        await work(files, this.keyOf(visit.cell), visit);
      } catch (error) {
        throw explain(error, `${this.#label}, chunk ${this.nameOf(visit.cell)},`);
      }
    };
    await forEachLimited(visits, visitOne, this.#atOnce);
  }
}
