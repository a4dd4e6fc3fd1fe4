import type { ImportSoFar } from '@/api/import/types';
import type { Converted, ImportJob } from '@/datasets/import/convert';
import type { Context } from '../handler';
import type { Pool } from '../pool';

/** A flush rewrites the header columns, so it is rare after the first. */
const FLUSH_INTERVAL_MS = 5000;

/** Steps a conversion on `thread`, which holds its state, until it ends or is cancelled. */
export async function runConversion(
  thread: Pool,
  job: ImportJob,
  showEarly: boolean,
  context: Context<ImportSoFar>,
): Promise<Converted> {
  await thread.run('import.begin', job);
  let flushedMs = -Infinity;
  try {
    for (;;) {
      const flush = showEarly && performance.now() - flushedMs > FLUSH_INTERVAL_MS;
      const { seen, stored, fraction, warnings, result } = await thread.run(
        'import.step',
        { flush },
        { signal: context.signal },
      );
      warnings.forEach(context.warn);
      // Packet files do not say how many events they hold, so the total is worked out from the bytes.
      const total = result ? seen : Math.max(seen + 1, Math.round(seen / fraction));
      context.progress({ done: seen, total: Number.isFinite(total) ? total : null, unit: 'events' });
      if (result) return result;
      if (flush && stored > 0) {
        flushedMs = performance.now();
        context.emit({ path: job.folder, events: stored });
      }
    }
  } finally {
    if (context.signal.aborted) await thread.run('import.abandon', undefined);
  }
}
