import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { homeFolder } from '@/service/files/home';

const LARGEST_LOG_BYTES = 2 ** 20;

export const LOG_FILE = join(homeFolder(), 'boresight.log');

/** Written at once, so that the last line before a crash is there. One older file is kept. */
export function log(message: string): void {
  const line = `${new Date().toISOString()} ${message.replaceAll('\n', '\n  ')}\n`;
  try {
    mkdirSync(homeFolder(), { recursive: true });
    const size = statSync(LOG_FILE, { throwIfNoEntry: false })?.size ?? 0;
    if (size > LARGEST_LOG_BYTES) renameSync(LOG_FILE, `${LOG_FILE}.old`);
    appendFileSync(LOG_FILE, line);
  } catch {
    process.stderr.write(line);
  }
}

export function logError(error: unknown): void {
  log(error instanceof Error ? (error.stack ?? error.message) : String(error));
}
