import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { errorCode } from '@/api/problem';

/**
 * Makes a folder within a partial output, with its parents, but never the partial itself: if that is gone,
 * so is its drive, and what was written in its place would be lost or taken for a whole result.
 */
export function makeDraftFolder(path: string): void {
  if (path.endsWith('.partial')) return;
  try {
    mkdirSync(path);
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return;
    if (errorCode(error) !== 'ENOENT' || dirname(path).endsWith('.partial')) throw error;
    makeDraftFolder(dirname(path));
    makeDraftFolder(path);
  }
}
