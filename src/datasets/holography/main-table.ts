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
  return (ranges: readonly RowRange[]) => {
    const { shape: found, values } = column.gather(ranges, into);
    if (isOfType && sameShape(found, shape)) return values;
    const held = found ? `${column.type} cells of shape [${found.join(', ')}]` : 'empty cells';
    throw new ProblemError(
      'invalid',
      `${ms.path}: ${name} has ${held} at row ${ranges[0]![0]}, where the row's DDI needs ${types[0]!} cells of shape ` +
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

/** Reads the cells of one DDI within a stretch of rows. Each `read` overwrites the last. */
export function cellReader(
  ms: Table,
  [start, end]: RowRange,
  { pols, frequenciesHz }: Setup,
  { dataColumn, usesSpectrum }: { dataColumn: string; usesSpectrum: boolean },
) {
  const shape = [pols.length, frequenciesHz.length];
  const readVis = checkedReader(ms, dataColumn, shape, ['Complex', 'DComplex'], BUFFERS.vis);
  const readFlag = checkedReader(ms, 'FLAG', shape, ['Bool'], BUFFERS.flag);
  const readWeight = checkedReader(ms, 'WEIGHT', [pols.length], REAL, BUFFERS.weight);
  const spectrum = usesSpectrum && ms.has('WEIGHT_SPECTRUM') ? ms.column('WEIGHT_SPECTRUM') : undefined;
  const readSpectrum = spectrum && checkedReader(ms, spectrum.name, shape, REAL, BUFFERS.weight);
  // CASA often makes the column and leaves its cells undefined.
  const hasSpectrum = new Uint8Array(end - start);
  let row = start;
  for (const stretch of spectrum?.stretches(start, end - start) ?? []) {
    if (stretch.size > 0) hasSpectrum.fill(1, row - start, stretch.end - start);
    row = stretch.end;
  }
  return {
    mostRows: Math.max(1, Math.floor(SPAN_BYTES / (8 * pols.length * frequenciesHz.length))),
    hasSpectrum,
    /** The rows must all have a spectrum of weights, or all lack one. */
    read(ranges: readonly RowRange[]): Cells {
      const isSpectrum = hasSpectrum[ranges[0]![0] - start] === 1;
      return {
        vis: readVis(ranges) as Cells['vis'],
        flag: readFlag(ranges) as Uint8Array,
        weight: (isSpectrum ? readSpectrum! : readWeight)(ranges) as Cells['weight'],
        isSpectrum,
      };
    },
  };
}
