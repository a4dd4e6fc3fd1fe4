import { addToChecksum } from '@/formats/casa/checksum';

/** A column's checksum read whole, and in runs of an odd size, which start and end inside buckets and tiles. */
export function checksumsOf(column) {
  return [undefined, 777].map((maxBytes) => {
    let crc = 0;
    for (const run of column.runs(0, undefined, maxBytes)) crc = addToChecksum(crc, column, run);
    return crc;
  });
}
