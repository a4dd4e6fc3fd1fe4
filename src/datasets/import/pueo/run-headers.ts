import type { Attitude, Direction, EventHeader } from '@/api/events/types';
import type { Entry } from '@/formats/root/file';
import { BARE_HEADER, numberIn, orNull, type Surroundings } from '../recording';
import { checkAligned, type NamedTree, openTree, readEntries } from '../root-trees';
import { attitudeAt, attitudeOf, type Fix } from './attitude';
import { sourceOfPayloadAngles, triggerName, triggerTime } from './conventions';
import type { RunFiles } from './run-files';
import { readSimulatedSources } from './simulator';

/** Gives something for each of a block of entries. */
type BlockReader<T> = (first: number, count: number) => Promise<T[]>;

const FIXES_AT_ONCE = 20_000;
/** Of a whole flight's fixes, those this near to the run are kept. */
const FIX_MARGIN_S = 60;

const HEADER_LEAVES = {
  run: ['run', 'runNumber'],
  event: ['eventNumber'],
  second: ['triggerTime'],
  nanoseconds: ['triggerTimeNs'],
  realTime: ['realTime'],
  ticks: ['trigTime'],
  mark: ['lastPPS'],
  markBefore: ['lastLastPPS'],
  correctedSecond: ['corrected_trigger_time.fSec'],
  correctedNanoseconds: ['corrected_trigger_time.fNanoSec'],
  trigType: ['trigType'],
};
const ANGLES = ['latitude', 'longitude', 'altitude', 'heading', 'pitch', 'roll'];
const ATTITUDE_LEAVES: Record<string, string[]> = Object.fromEntries(
  [...ANGLES, 'realTime', 'realTimeNsecs'].map((name) => [name, [name]]),
);

function headerOf(entry: Entry<keyof typeof HEADER_LEAVES>, index: number): EventHeader {
  const of = (key: keyof typeof HEADER_LEAVES) => numberIn(entry[key]);
  const times = [
    of('correctedSecond') + of('correctedNanoseconds') / 1e9,
    of('second') + of('nanoseconds') / 1e9,
    triggerTime(of('second'), [of('ticks'), of('mark'), of('markBefore')]),
    of('realTime'),
  ];
  return {
    ...BARE_HEADER,
    run: orNull(of('run')),
    event: orNull(of('event')) ?? index,
    time: times.find((time) => time > 2) ?? null,
    trigger: triggerName(of('trigType')),
  };
}

function fixOf(entry: Entry<string>): Fix {
  const time = numberIn(entry.realTime) + (numberIn(entry.realTimeNsecs) || 0) / 1e9;
  return { time, values: ANGLES.map((name) => numberIn(entry[name])) };
}

async function readFixes(attitudes: NamedTree, [from, to]: readonly (number | null)[]): Promise<Fix[]> {
  const fixes: Fix[] = [];
  for (let first = 0; first < attitudes.tree.entries; first += FIXES_AT_ONCE) {
    const count = Math.min(FIXES_AT_ONCE, attitudes.tree.entries - first);
    for (const fix of (await readEntries(attitudes, ATTITUDE_LEAVES, first, count)).map(fixOf)) {
      const isNear = fix.time >= (from ?? 0) - FIX_MARGIN_S && fix.time <= (to ?? Infinity) + FIX_MARGIN_S;
      if (isNear && attitudeOf(fix.values)) fixes.push(fix);
    }
  }
  return fixes.sort((a, b) => a.time - b.time);
}

async function attitudeReader(
  files: RunFiles,
  events: NamedTree,
  headers: BlockReader<EventHeader>,
  around: Surroundings,
) {
  const path = files.attitudeByEvent ?? files.attitudeByTime;
  if (!path) return undefined;
  const attitudes = await openTree(path, ['attitudeTree'], around);
  if (files.attitudeByEvent && attitudes.tree.entries === events.tree.entries) {
    return async (first: number, block: readonly EventHeader[]): Promise<(Attitude | null)[]> =>
      (await readEntries(attitudes, ATTITUDE_LEAVES, first, block.length)).map((entry) =>
        attitudeOf(fixOf(entry).values),
      );
  }
  const ends = [...(await headers(0, 1)), ...(await headers(events.tree.entries - 1, 1))];
  const fixes = await readFixes(
    attitudes,
    ends.map(({ time }) => time),
  );
  return (_: number, block: readonly EventHeader[]) =>
    Promise.resolve(block.map(({ time }) => attitudeAt(fixes, time)));
}

async function truthReader(
  files: RunFiles,
  events: NamedTree,
  around: Surroundings,
): Promise<BlockReader<Direction | null> | undefined> {
  const passed = files.simulator && (await openTree(files.simulator, ['passTree'], around));
  if (passed && passed.tree.entries === events.tree.entries) {
    return (first, count) => readSimulatedSources(passed, first, count);
  }
  if (passed)
    around.warn(`${passed.path} has other entries than ${events.path}, so its directions were not used.`);
  if (!files.truth) return undefined;
  const truth = await openTree(files.truth, ['truthPueoTree'], around);
  checkAligned(events, truth);
  const meaning = around.options.payloadTheta;
  if (!meaning) {
    around.warn(
      "The truth's payloadTheta was read as an elevation that grows downwards, which is unconfirmed. --payload-theta changes that.",
    );
  }
  return async (first, count) =>
    (await readEntries(truth, { phi: ['payloadPhi'], theta: ['payloadTheta'] }, first, count)).map(
      ({ phi, theta }) => sourceOfPayloadAngles(numberIn(phi), numberIn(theta), meaning),
    );
}

/** The header, attitude and truth trees of a run, which line up with its events by entry. */
export async function openRunHeaders(
  files: RunFiles,
  events: NamedTree,
  around: Surroundings,
): Promise<BlockReader<EventHeader>> {
  if (!files.header)
    around.warn(`${events.path} has no header file beside it, so its events have no times or triggers.`);
  const tree = files.header ? await openTree(files.header, ['headTree', 'headerTree'], around) : events;
  checkAligned(events, tree);
  const headers: BlockReader<EventHeader> = async (first, count) =>
    (await readEntries(tree, HEADER_LEAVES, first, count)).map((entry, at) => headerOf(entry, first + at));
  const attitudes = await attitudeReader(files, events, headers, around);
  const truths = await truthReader(files, events, around);
  return async (first, count) => {
    const block = await headers(first, count);
    const [attitude, truth] = [await attitudes?.(first, block), await truths?.(first, count)];
    return block.map((header, at) => ({
      ...header,
      attitude: attitude?.[at] ?? null,
      source: truth?.[at] ? { kind: 'direction', direction: truth[at] } : null,
    }));
  };
}
