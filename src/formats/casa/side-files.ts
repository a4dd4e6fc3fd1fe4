import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { DataFile } from './data-file';

const LOCK_REQUEST_BYTES = 260;
const INFO_BYTES = 4096;

/** The row count in table.lock, which is newer than that in table.dat. Zero if there is none. */
export function readLockedRows(folder: string): number {
  const path = join(folder, 'table.lock');
  const file = existsSync(path) ? new DataFile(path) : undefined;
  if (!file || file.size < LOCK_REQUEST_BYTES + 4) return 0;
  const stream = file.stream(LOCK_REQUEST_BYTES);
  if (stream.u32() === 0) return 0;
  return stream.topObject('sync', 2, (version) => {
    const [rows, columnCount] = [stream.size(version > 1), stream.i32()];
    stream.u32();
    if (columnCount >= 0) {
      stream.u32();
      stream.block();
    }
    return rows;
  });
}

export function readInfo(folder: string): { type: string; subType: string } {
  const path = join(folder, 'table.info');
  const file = existsSync(path) ? new DataFile(path) : undefined;
  const text = file?.bytes(0, Math.min(file.size, INFO_BYTES)).toString('utf8') ?? '';
  return {
    type: /^Type =(.*)/m.exec(text)?.[1]?.trim() ?? '',
    subType: /^SubType =(.*)/m.exec(text)?.[1]?.trim() ?? '',
  };
}
