import CRC32 from 'crc-32';
import type { Column, Run } from './column';

const UNDEFINED_CELL = Buffer.from([0xff, 0xff, 0xff, 0xff]);

const words = (numbers: readonly number[]) => new Uint8Array(Uint32Array.from(numbers).buffer);

/** Gives every NaN the bits of the quiet NaN. */
function canonicaliseNaN(values: Float32Array | Float64Array): void {
  const bits = new DataView(values.buffer, values.byteOffset, values.byteLength);
  for (let index = 0; index < values.length; index++) {
    if (!Number.isNaN(values[index])) continue;
    if (values instanceof Float32Array) bits.setUint32(4 * index, 0x7fc00000, true);
    else bits.setBigUint64(8 * index, 0x7ff8000000000000n, true);
  }
}

function* bytesOfRun({ count, shape, values }: Run, isArray: boolean): Generator<Uint8Array> {
  if (values instanceof Float32Array || values instanceof Float64Array) canonicaliseNaN(values);
  const header = shape ? words([shape.length, ...shape]) : UNDEFINED_CELL;
  const pieces = isArray ? count : 1;
  const length = values.length / pieces;
  for (let piece = 0; piece < pieces; piece++) {
    if (isArray) yield header;
    if (!Array.isArray(values)) {
      const bytes = length * values.BYTES_PER_ELEMENT;
      yield new Uint8Array(values.buffer, values.byteOffset + piece * bytes, bytes);
      continue;
    }
    for (const text of values.slice(piece * length, (piece + 1) * length)) {
      yield words([Buffer.byteLength(text)]);
      yield Buffer.from(text);
    }
  }
}

/** Continues the CRC-32 of a column's canonical bytes (see docs/casa-tables.md) over a run of it. */
export function addToChecksum(checksum: number, column: Column, run: Run): number {
  let crc = checksum;
  for (const bytes of bytesOfRun(run, column.kind !== 'scalar')) crc = CRC32.buf(bytes, crc);
  return crc >>> 0;
}
