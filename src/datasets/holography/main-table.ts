import type { Cells, RowIndex, RowRange, Setup } from '@/api/holography/observation';
import { ProblemError } from '@/api/problem';
import type { Table } from '@/formats/casa/table';
import { sameShape } from '@/formats/casa/values';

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

/** Reads a column whose cells must be of one shape, through a buffer that it reuses. */
function checkedReader(
  ms: Table,
  name: string,
  shape: readonly number[],
  types: readonly string[],
  into: ArrayBuffer,
) {
  const column = ms.column(name);
  const isOfType = types.includes(column.type);
  return (start: number, count: number) => {
    const { shape: found, values } = column.read(start, count, into);
    if (isOfType && sameShape(found, shape)) return values;
    const held = found ? `${column.type} cells of shape [${found.join(', ')}]` : 'empty cells';
    throw new ProblemError(
      'invalid',
      `${ms.path}: ${name} has ${held} at row ${start}, where the row's DDI needs ${types[0]!} cells of shape ` +
        `[${shape.join(', ')}]. Fill that column, or choose another with --data-column.`,
    );
  };
}

const BUFFERS = {
  vis: new ArrayBuffer(SPAN_BYTES),
  flag: new ArrayBuffer(SPAN_BYTES / 8),
  weight: new ArrayBuffer(SPAN_BYTES / 2),
};
const REAL = ['Float', 'Double'];

/** Reads the cells of one DDI. Each `read` overwrites the last. */
export function cellReader(
  ms: Table,
  { pols, frequenciesHz }: Setup,
  dataColumn: string,
  usesSpectrum: boolean,
) {
  const shape = [pols.length, frequenciesHz.length];
  const readVis = checkedReader(ms, dataColumn, shape, ['Complex', 'DComplex'], BUFFERS.vis);
  const readFlag = checkedReader(ms, 'FLAG', shape, ['Bool'], BUFFERS.flag);
  const readWeight = checkedReader(ms, 'WEIGHT', [pols.length], REAL, BUFFERS.weight);
  const spectrum = usesSpectrum && ms.has('WEIGHT_SPECTRUM') ? ms.column('WEIGHT_SPECTRUM') : undefined;
  const readSpectrum = spectrum && checkedReader(ms, spectrum.name, shape, REAL, BUFFERS.weight);
  // CASA often makes the column and leaves its cells undefined.
  const hasSpectrum = (row: number) => (spectrum?.shapeAt(row)?.[0] ?? 0) > 0;
  return {
    mostRows: Math.max(1, Math.floor(SPAN_BYTES / (8 * pols.length * frequenciesHz.length))),
    /** Rows from `start`, as far as `end` or as their weights are of one kind. */
    read(start: number, end: number): Cells {
      const isSpectrum = hasSpectrum(start);
      let count = spectrum ? 1 : end - start;
      while (start + count < end && hasSpectrum(start + count) === isSpectrum) count++;
      return {
        start,
        end: start + count,
        vis: readVis(start, count) as Cells['vis'],
        flag: readFlag(start, count) as Uint8Array,
        weight: (isSpectrum ? readSpectrum! : readWeight)(start, count) as Cells['weight'],
        isSpectrum,
      };
    },
  };
}
