// An import reads streams that cannot be entered in the middle, so it keeps a thread to itself and
// its state here between steps. The pool's threads stay free for the screen.
import { type Advance, convert, type Converted, type ImportJob } from '@/datasets/import/convert';

const STEP_MS = 50;

export interface Step extends Omit<Advance, 'flush'> {
  readonly warnings: readonly string[];
  readonly result: Converted | null;
}

let conversion: AsyncGenerator<Advance, Converted> | undefined;
let last: Advance = { seen: 0, stored: 0, fraction: 0, flush: () => Promise.resolve() };
const warnings = new Set<string>();

export function begin(job: ImportJob): void {
  conversion = convert(job, (message) => warnings.add(message));
}

/** Goes on for a short while. With `flush`, the store is then readable as it stands. */
export async function step({ flush }: { flush: boolean }): Promise<Step> {
  const untilMs = performance.now() + STEP_MS;
  let result: Converted | null = null;
  do {
    const next = await conversion!.next();
    if (next.done) result = next.value;
    else last = next.value;
  } while (!result && performance.now() < untilMs);
  if (flush && !result && last.stored > 0) await last.flush();
  const told = [...warnings];
  warnings.clear();
  return { seen: last.seen, stored: last.stored, fraction: last.fraction, warnings: told, result };
}

/** Closes the files of an import that was cancelled. */
export async function abandon(): Promise<void> {
  await conversion?.throw(new Error('Cancelled.')).catch(() => undefined);
}
