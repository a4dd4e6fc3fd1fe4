import type { Cells, RowIndex, RowRange, Setup } from '@/api/holography/observation';
import { ProblemError } from '@/api/problem';
import type { Column, Table } from '@/formats/casa/table';

export function readRowIndex(ms: Table, [start, end]: RowRange): RowIndex {
  const read = (name: string) => ms.column(name).numbers(start, end - start);
  return {
    start,
    time: read('TIME'),
    scan: read('SCAN_NUMBER'),
    state: read('STATE_ID'),
    ddi: read('DATA_DESC_ID'),
    antenna1: read('ANTENNA1'),
    antenna2: read('ANTENNA2'),
  };
}

/** Of one read, at the most: small enough to stay in the processor's cache. */
const SPAN_BYTES = 2 ** 20;

/** Reads the cells of one DDI through buffers that it reuses: each `read` overwrites the last. */
export class CellReader {
  static readonly #buffers = [2 * SPAN_BYTES, SPAN_BYTES / 8, SPAN_BYTES / 2].map(
    (bytes) => new ArrayBuffer(bytes),
  );
  readonly mostRows: number;
  readonly #ms: Table;
  readonly #setup: Setup;
  readonly #vis: Column;
  readonly #spectrum: Column | undefined;

  constructor(ms: Table, setup: Setup, dataColumn: string, usesSpectrum: boolean) {
    this.#ms = ms;
    this.#setup = setup;
    this.#vis = ms.column(dataColumn);
    this.#spectrum = usesSpectrum && ms.has('WEIGHT_SPECTRUM') ? ms.column('WEIGHT_SPECTRUM') : undefined;
    this.mostRows = Math.max(
      1,
      Math.floor(SPAN_BYTES / (8 * setup.frequenciesHz.length * setup.pols.length)),
    );
  }

  /** Rows from `start`, as far as `end` or as their weights are of one kind. */
  read(start: number, end: number): Cells & { readonly end: number } {
    const [visBuffer, flagBuffer, weightBuffer] = CellReader.#buffers;
    const shape = [this.#setup.pols.length, this.#setup.frequenciesHz.length];
    const isSpectrum = this.#hasSpectrum(start);
    let count = 1;
    while (start + count < end && this.#hasSpectrum(start + count) === isSpectrum) count++;
    const values = (column: Column, expected: number[], types: string[], into?: ArrayBuffer) => {
      const run = column.read(start, count, into);
      if (types.includes(column.type) && run.shape?.join() === expected.join()) return run.values;
      const found = run.shape ? `${column.type} cells of shape [${run.shape.join(', ')}]` : 'empty cells';
      throw new ProblemError(
        'invalid',
        `${this.#ms.path}: ${column.name} has ${found} at row ${start}, where DDI ${this.#setup.ddi} needs ` +
          `${types[0]!} cells of shape [${expected.join(', ')}]. Fill that column, or choose another with --data-column.`,
      );
    };
    const weights = isSpectrum ? this.#spectrum! : this.#ms.column('WEIGHT');
    return {
      start,
      end: start + count,
      vis: values(this.#vis, shape, ['Complex', 'DComplex'], visBuffer) as Cells['vis'],
      flag: values(this.#ms.column('FLAG'), shape, ['Bool'], flagBuffer) as Uint8Array,
      weight: values(
        weights,
        isSpectrum ? shape : shape.slice(0, 1),
        ['Float', 'Double'],
        weightBuffer,
      ) as Cells['weight'],
      isSpectrum,
    };
  }

  /** CASA often makes the column and leaves its cells undefined. */
  #hasSpectrum(row: number): boolean {
    return this.#spectrum?.shapeAt(row)?.some((length) => length > 0) ?? false;
  }
}
