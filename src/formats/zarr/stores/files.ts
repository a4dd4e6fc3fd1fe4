// File calls that block in a worker, where that is several times cheaper, and never in the main thread.
import * as fs from 'node:fs';
import { promisify } from 'node:util';
import { isMainThread } from 'node:worker_threads';

const blocking = {
  realpath: (path: string) => fs.realpathSync.native(path),
  isLink: (path: string) => fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false,
  open: (path: string, flags: number | string) => fs.openSync(path, flags),
  fstat: (file: number) => fs.fstatSync(file),
  read: (file: number, into: Uint8Array, at: number, position: number) =>
    fs.readSync(file, into, at, into.length - at, position),
  write: (file: number, bytes: Uint8Array) => fs.writeFileSync(file, bytes),
  close: (file: number) => fs.closeSync(file),
  rename: (from: string, to: string) => fs.renameSync(from, to),
  mkdir: (path: string) => fs.mkdirSync(path),
};

type Calls = {
  [Name in keyof typeof blocking]: (
    ...args: Parameters<(typeof blocking)[Name]>
  ) => ReturnType<(typeof blocking)[Name]> | Promise<ReturnType<(typeof blocking)[Name]>>;
};

const read = promisify(fs.read);
const waiting: Calls = {
  realpath: (path) => fs.promises.realpath(path),
  isLink: async (path) => (await fs.promises.lstat(path).catch(() => undefined))?.isSymbolicLink() ?? false,
  open: promisify(fs.open),
  fstat: promisify(fs.fstat),
  read: async (file, into, at, position) =>
    (await read(file, into, at, into.length - at, position)).bytesRead,
  write: promisify(fs.writeFile),
  close: promisify(fs.close),
  rename: (from, to) => fs.promises.rename(from, to),
  mkdir: (path) => fs.promises.mkdir(path),
};

export const files: Calls = isMainThread ? waiting : blocking;

/** Bytes that own their buffer; fewer than asked for if the file ends first. */
export async function readPart(file: number, start: number, end: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(Buffer.allocUnsafeSlow(end - start).buffer);
  for (let at = 0; at < bytes.length;) {
    const count = await files.read(file, bytes, at, start + at);
    if (count === 0) return bytes.slice(0, at);
    at += count;
  }
  return bytes;
}
