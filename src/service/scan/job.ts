import { createHash } from 'node:crypto';
import { pickOptions } from '@/api/options';
import { ProblemError } from '@/api/problem';
import { scannedOptions, type ScannedOptions, type ScanRequest, type Shard } from '@/api/scan/options';
import type { ScanRow } from '@/api/scan/row';
import { headerAt } from '@/datasets/events/headers';
import { stampOf } from '@/datasets/locations';
import { fingerprintOf } from '@/datasets/output';
import { absolute, mapPaths } from '@/datasets/scan/origins';
import { scanRow } from '@/datasets/scan/rows';
import { coversAny, nothingSelected, unusedSources } from '@/datasets/selection';
import type { Context } from '../handler';
import { planPointing, pointEvents } from '../pointing/plan';

/** Only counts are kept of each run, so that memory does not grow with their number. */
interface Run {
  readonly path: string;
  readonly stamp: string;
  readonly events: number;
  /** A row for each of its polarisations. */
  readonly rowsPerEvent: number;
}

/** A whole scan, before it is divided into shares. */
export interface Job {
  readonly options: ScannedOptions;
  readonly runs: readonly Run[];
  readonly events: number;
  /** The runs, then every other file that is read. */
  readonly inputs: readonly string[];
  readonly fingerprint: string;
  readonly eventsDigest: string;
}

/** The selected events of one run from `from` up to `to`. */
export interface Part extends Run {
  readonly input: number;
  readonly from: number;
  readonly to: number;
}

/** Opens every run, so that a fault in the last is found before the first is scanned. */
export async function planJob(request: ScanRequest, context: Context): Promise<Job> {
  const options = mapPaths(pickOptions(scannedOptions, request), absolute);
  const runs: Run[] = [];
  const others = new Set<string>();
  const digest = createHash('sha256');
  let noEvents: ProblemError | undefined;
  let isCovered = false;
  const paths = request.paths.map(absolute);
  for (const path of paths) {
    context.signal.throwIfAborted();
    context.progress({ done: runs.length, total: paths.length, unit: 'runs', stage: 'Opening' });
    const stamp = await stampOf(path);
    if (runs.some((run) => run.stamp === stamp)) {
      throw new ProblemError('usage', `${path} is named twice. Name each run once.`);
    }
    const { indices, pols, inputs, events } = await planPointing(path, options, context);
    const headers = await events.headers();
    runs.push({ path, stamp, events: indices.length, rowsPerEvent: pols.length });
    for (const input of inputs) if (input !== path) others.add(input);
    digest.update(JSON.stringify([indices.length, pols]));
    for (const numbers of [headers.run, headers.event]) {
      if (numbers) digest.update(Float64Array.from(indices, (index) => numbers[index]!));
    }
    isCovered ||= await coversAny(options, headers, indices);
    if (indices.length === 0) noEvents ??= nothingSelected(path, headers);
  }
  const events = runs.reduce((sum, run) => sum + run.events, 0);
  if (noEvents && events === 0) throw noEvents;
  if (!isCovered) context.warn(unusedSources(options));
  const inputs = [...paths, ...others];
  const fingerprint = await fingerprintOf({ kind: 'scan', inputs, options });
  return { options, runs, events, inputs, fingerprint, eventsDigest: digest.digest('hex') };
}

/** Shares are consecutive and of equal size, wherever runs begin and end. So joining them gives the whole. */
export function partsOf({ runs, events }: Job, [index, count]: Shard = [0, 1]): Part[] {
  const [start, stop] = [Math.floor((events * index) / count), Math.floor((events * (index + 1)) / count)];
  let before = 0;
  return runs.flatMap((run, input) => {
    const [from, to] = [Math.max(0, start - before), Math.min(run.events, stop - before)];
    before += run.events;
    return from < to ? [{ ...run, input, from, to }] : [];
  });
}

export const eventsIn = (parts: readonly Part[]) => parts.reduce((sum, { from, to }) => sum + to - from, 0);

export const rowsIn = (parts: readonly Part[]) =>
  parts.reduce((sum, { from, to, rowsPerEvent }) => sum + (to - from) * rowsPerEvent, 0);

/** The rows of some parts, in order, but for the first `skipped` of them. */
export async function* scanParts(
  { options }: Job,
  parts: readonly Part[],
  { skipped, workers }: { skipped: number; workers: number | undefined },
  context: Context,
): AsyncGenerator<ScanRow[]> {
  const total = eventsIn(parts);
  const report = (done: number) => context.progress({ done, total, unit: 'events' });
  let [toSkip, eventsBefore] = [skipped, 0];
  for (const { path, stamp, input, from, to, rowsPerEvent } of parts) {
    const eventsDone = Math.min(to - from, Math.floor(toSkip / rowsPerEvent));
    let rowsDone = eventsDone * rowsPerEvent;
    toSkip -= rowsDone;
    if (from + eventsDone < to) {
      const plan = await planPointing(path, { ...options, workers }, context);
      const headers = await plan.events.headers();
      report(eventsBefore + eventsDone);
      for await (const results of pointEvents(plan, plan.indices.subarray(from + eventsDone, to), context)) {
        await checkUnchanged(
          path,
          stamp,
          results.some(({ problem }) => problem !== null),
        );
        // What is left to skip is some polarisations of the first event.
        yield results.slice(toSkip).map((result) => {
          const header = headerAt(headers, result.index);
          return scanRow(result, { input, header, headingOffsetDeg: options.headingOffset });
        });
        toSkip = Math.max(0, toSkip - results.length);
        rowsDone += results.length;
        report(eventsBefore + Math.floor(rowsDone / rowsPerEvent));
      }
      await checkUnchanged(path, stamp, true);
    }
    eventsBefore += to - from;
  }
}

/** Events on a drive that has gone are not damaged: the scan must stop, so that it can be resumed. */
async function checkUnchanged(path: string, stamp: string, isInDoubt: boolean): Promise<void> {
  if (!isInDoubt || (await stampOf(path)) === stamp) return;
  throw new ProblemError('system', `${path} changed while it was scanned. Scan it again when it is at rest.`);
}
