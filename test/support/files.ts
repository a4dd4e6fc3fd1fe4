import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { corpus } from './environment';

const made = [];

/** A new empty folder, removed when the test file or benchmark ends. */
export function scratchFolder() {
  made.push(realpathSync(mkdtempSync(join(tmpdir(), 'boresight-'))));
  return made.at(-1);
}

export function removeScratchFolders() {
  for (const folder of made.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

process.once('exit', removeScratchFolders);

export const corpusPath = (...parts) => join(corpus, ...parts);

/** Unpacks a corpus archive and gives `FOLDER/NAME` for `NAME.tar.gz`. */
export function unpack(archive, folder = scratchFolder()) {
  mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['-xzf', corpusPath(archive), '-C', folder]);
  return join(folder, basename(archive, '.tar.gz'));
}
