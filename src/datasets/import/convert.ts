import { formatEventId } from '@/api/events/selection-options';
import type { EventHeader } from '@/api/events/types';
import type { ImportOptions } from '@/api/import/options';
import type { ImportResult } from '@/api/import/types';
import { ProblemError } from '@/api/problem';
import { createEventsWriter, type EventsLayout, type EventsWriter } from '../events/writer';
import {
  checkAttitude,
  loadEventFilter,
  loadKnownSources,
  loadSourceCover,
  unusedSources,
} from '../selection';
import { assemblerFor } from './assemble';
import type { Part } from './find';
import { openEach } from './open';
import { geometryFor, type Plan, planImport } from './plan';

export interface ImportJob {
  readonly parts: readonly Part[];
  readonly options: ImportOptions;
  readonly folder: string;
  readonly attributes: EventsLayout['attributes'];
}

export interface Advance {
  /** Events read, whether they were wanted or not, and events stored. */
  readonly seen: number;
  readonly stored: number;
  /** Of all the parts. */
  readonly fraction: number;
  /** Makes the store readable as it stands. */
  readonly flush: () => Promise<void>;
}

export type Converted = Omit<ImportResult, 'path'>;

const MOST_DAMAGE_TOLD = 20;

export function noEvents(parts: readonly Part[], firstDamage?: string): ProblemError {
  const what =
    parts.length === 1 ? `${parts[0]!.path} holds no` : `None of the ${parts.length} files or runs holds any`;
  return firstDamage
    ? new ProblemError('damaged', `${what} whole events. ${firstDamage}`)
    : new ProblemError('invalid', `${what} events. Check that the copy is complete.`);
}

function nothingWanted(name: string, seen: number, [first, last]: readonly EventHeader[]): ProblemError {
  return new ProblemError(
    'not-found',
    `The selecting options leave none of the ${seen} events of ${name}, which run from ${first!.event} to ${last!.event}. Loosen them.`,
  );
}

/** Notices the same events in two files. It keeps only the first event of each, so that memory stays flat. */
function repeatWatcher(warn: (message: string) => void): (name: string, header: EventHeader) => void {
  const fileStartedBy = new Map<string, string>();
  let lastName: string | undefined;
  return (name, header) => {
    const id = formatEventId(header);
    const earlier = fileStartedBy.get(id) ?? name;
    if (earlier !== name)
      warn(`${name} repeats event ${id} of ${earlier}. Both were stored: import one if they are copies.`);
    else if (name !== lastName) fileStartedBy.set(id, name);
    lastName = name;
  };
}

/** Writes the store, an event at a time. It yields after each, so that its caller can report and cancel. */
export async function* convert(
  { parts, options, folder, attributes }: ImportJob,
  warn: (message: string) => void,
): AsyncGenerator<Advance, Converted> {
  const [isWanted, sourceOf] = [await loadEventFilter(options), await loadKnownSources(options)];
  const covers = await loadSourceCover(options);
  const tally = { seen: 0, stored: 0, damaged: 0, parts: 0, hasAttitude: false, isCovered: false };
  const ends: EventHeader[] = [];
  let firstDamage: string | undefined;
  const damaged = (message: string) => {
    firstDamage ??= message;
    warn(
      ++tally.damaged <= MOST_DAMAGE_TOLD
        ? message
        : 'There is more damage, which is counted and not listed.',
    );
  };
  const wanted = (header: EventHeader) => {
    if (tally.seen++ === 0) ends[0] = header;
    ends[1] = header;
    return isWanted(header);
  };
  const checkRepeat = repeatWatcher(warn);
  let plan: Plan | undefined;
  let writer: EventsWriter | undefined;
  const flush = async () => writer?.flush();
  for await (const recording of openEach(parts, { options, warn, damaged })) {
    const before = tally.parts++;
    if (!recording) continue;
    if (!plan) {
      const geometry = (await geometryFor(recording, options))!;
      geometry.warnings.forEach(warn);
      plan = await planImport(recording, geometry, options, warn);
    }
    writer ??= await createEventsWriter(folder, {
      instrument: plan.instrument,
      ...recording.samples,
      compress: options.compress,
      attributes,
    });
    const assemble = assemblerFor(plan, recording, options.sampleRate === undefined, warn);
    for await (const { event, fraction } of recording.read(wanted)) {
      if (event) {
        await writer.append({
          header: { ...event.header, source: sourceOf(event.header) },
          ...assemble(event),
        });
        checkRepeat(recording.name, event.header);
        tally.stored++;
        tally.hasAttitude ||= event.header.attitude !== null;
        tally.isCovered ||= covers(event.header);
      }
      yield { seen: tally.seen, stored: tally.stored, fraction: (before + fraction) / parts.length, flush };
    }
  }
  if (!plan || !writer || (tally.stored === 0 && firstDamage)) throw noEvents(parts, firstDamage);
  if (tally.stored === 0) throw nothingWanted(parts[0]!.given, tally.seen, ends);
  checkAttitude(parts[0]!.given, tally.hasAttitude, options);
  if (!tally.isCovered) warn(unusedSources(options));
  await writer.finish();
  return {
    format: plan.first.format,
    events: tally.stored,
    channels: plan.instrument.channels.length,
    damaged: tally.damaged,
  };
}
