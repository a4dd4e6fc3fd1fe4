import { mkdir, readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { z } from 'zod';
import { decode, encode } from '@/api/bridge-codec';
import { replaceFile } from './replace-file';

/** Where Boresight keeps what it remembers: the same place for the window and for `serve`. */
export function homeFolder(): string {
  const { BORESIGHT_HOME, APPDATA, XDG_STATE_HOME } = process.env;
  if (BORESIGHT_HOME) return resolve(BORESIGHT_HOME);
  if (process.platform === 'darwin') return join(homedir(), 'Library/Application Support/Boresight');
  if (process.platform === 'win32') return join(APPDATA ?? homedir(), 'Boresight');
  return join(XDG_STATE_HOME || join(homedir(), '.local/state'), 'boresight');
}

const fileOf = (name: string) => join(homeFolder(), 'state', `${name}.cbor`);

/** Undefined when nothing usable was kept: a lost preference must never stop the work. */
export async function recall<T>(name: string, schema: z.ZodType<T>): Promise<T | undefined> {
  try {
    return schema.parse(decode(await readFile(fileOf(name))));
  } catch {
    return undefined;
  }
}

export async function remember(name: string, value: unknown): Promise<null> {
  await mkdir(dirname(fileOf(name)), { recursive: true, mode: 0o700 });
  await replaceFile(fileOf(name), encode(value));
  return null;
}
