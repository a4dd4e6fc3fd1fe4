import type { Channel, EventHeader, Instrument } from '@/api/events/types';
import type { Geometry } from '@/api/import/geometry';
import type { ImportOptions } from '@/api/import/options';
import { FORMAT_NAMES } from '@/api/import/types';
import { ProblemError } from '@/api/problem';
import { checkEventSize } from '../events/format';
import { loadGeometry } from '../geometry';
import { identitiesIn, polNamed } from '../geometry/labels';
import { selectChannels } from '../selection';
import { type Link, linksOfMap, readChannelMap } from './channel-map';
import { linksWithoutMap } from './links';
import type { Recording } from './recording';
import { loadStartTimes } from './start-times';
import { STEP_TOLERANCE } from './time-axis';

type Warn = (message: string) => void;

const MOST_CHANNELS = 4096;
/** Of all the recorded channels of one event together. A store holds fewer. */
const MOST_SAMPLES = 2 ** 26;

/** How the recordings become a store, as settled by the first of them. */
export interface Plan {
  readonly first: Recording;
  readonly instrument: Instrument;
  /** For each stored channel, its index in a recording. Throws for a recording unlike the first. */
  indicesIn(recording: Recording): number[];
  /** For each stored channel, what the geometry and the table of start times add. Null without either. */
  readonly startTimes: ((header: EventHeader) => number[]) | null;
}

function geometryWithin({ name, channels: { names, positionsM, pols, delaysNs } }: Recording): Geometry {
  if (!positionsM) {
    throw new ProblemError(
      'usage',
      `${name} does not say where the antennas are. Give --geometry: a table, qrh.dat, a NuRadio file or "pueo".`,
    );
  }
  const implied = identitiesIn(names ?? []);
  const channels = positionsM.map((positionM, index): Channel => {
    const label = names?.[index] ?? String(index);
    return {
      label,
      antenna: implied[index]?.antenna ?? label,
      pol: pols ? polNamed(pols[index]!) : (implied[index]?.pol ?? null),
      positionM,
      delayNs: delaysNs?.[index] ?? 0,
      azimuthDeg: null,
      elevationDeg: null,
      sector: null,
      ring: null,
      subarray: null,
    };
  });
  return {
    channels,
    startNs: null,
    boards: null,
    understood: { layout: 'cartesian', positions: 'phase', columns: [] },
    warnings: [],
  };
}

export async function geometryFor(
  recording: Recording | null,
  options: ImportOptions,
): Promise<Geometry | null> {
  if (options.geometry === undefined) return recording && geometryWithin(recording);
  return loadGeometry(options.geometry, {
    ...options,
    station: options.station ?? recording?.station,
    time: recording?.time,
  });
}

export function stepOf({ sampling }: Recording, { sampleRate }: ImportOptions): number {
  return sampleRate ? 1 / sampleRate : sampling.stepNs;
}

function checkSize({ name, channels, sampling }: Recording): void {
  if (sampling.count < 2)
    throw new ProblemError(
      'invalid',
      `The first event of ${name} has no waveforms by channel and sample. Check the file.`,
    );
  if (channels.count <= MOST_CHANNELS && channels.count * sampling.count <= MOST_SAMPLES) return;
  throw new ProblemError(
    'too-large',
    `${name} has events of ${channels.count} channels by ${sampling.count} samples. The limits are ${MOST_CHANNELS} ` +
      `channels and ${MOST_SAMPLES} samples in all: check the order of the axes, or cut the waveforms.`,
  );
}

function checkAlike(first: Recording, other: Recording, options: ImportOptions): void {
  const isSameStep = Math.abs(stepOf(first, options) / stepOf(other, options) - 1) <= STEP_TOLERANCE;
  const arrayIn = ({ channels: { positionsM, delaysNs } }: Recording) =>
    JSON.stringify([positionsM, delaysNs]);
  const isSameArray =
    options.geometry !== undefined || !other.channels.positionsM || arrayIn(first) === arrayIn(other);
  const facts = (recording: Recording) => [
    FORMAT_NAMES[recording.format],
    `station ${recording.station ?? 'none'}`,
    `${recording.sampling.count} samples`,
    `${recording.samples.dtype} in ${recording.samples.unit ?? 'no unit'}`,
    `the ${recording.channels.pueoOrder ?? 'usual'} order`,
    isSameStep ? '' : `a step of ${stepOf(recording, options)} ns`,
    isSameArray || recording === first ? 'its positions and delays' : 'other positions or delays',
  ];
  const [ours, theirs] = [facts(first), facts(other)];
  const at = ours.findIndex((fact, index) => fact !== theirs[index]);
  if (at < 0) return;
  throw new ProblemError(
    'invalid',
    `${other.name} (${theirs[at]!}) cannot share a store with ${first.name} (${ours[at]!}). Import them separately.`,
  );
}

async function startTimesFor(
  links: readonly Link[],
  geometry: Geometry,
  path: string | undefined,
  warn: Warn,
): Promise<Plan['startTimes']> {
  const fixed = links.map(({ geometryIndex }) => geometry.startNs?.[geometryIndex] ?? 0);
  if (path === undefined) {
    if (geometry.boards && geometry.startNs) {
      warn(
        "The geometry has boards and fixed start times, but --start-times gives no offsets. Without them ANITA's events do not focus.",
      );
    }
    return geometry.startNs && (() => fixed);
  }
  const timed = links.map(({ channel, geometryIndex }) => ({
    label: channel.label,
    board: geometry.boards?.[geometryIndex],
  }));
  const offsets = await loadStartTimes(path, timed);
  return (header) => offsets(header).map((offset, at) => offset + fixed[at]!);
}

export async function planImport(
  first: Recording,
  geometry: Geometry,
  options: ImportOptions,
  warn: Warn,
): Promise<Plan> {
  checkSize(first);
  const map = options.channelMap === undefined ? undefined : await readChannelMap(options.channelMap);
  const linksIn = (recording: Recording) =>
    map
      ? linksOfMap(map, recording.channels, geometry.channels, warn)
      : linksWithoutMap(recording, geometry.channels, warn);
  const all = linksIn(first);
  const links = selectChannels(
    first.name,
    all.map(({ channel }) => channel),
    options,
  ).map((index) => all[index]!);
  checkEventSize(
    first.name,
    links.length,
    first.sampling.count,
    'Check the order of the axes, or select fewer channels.',
  );
  if (first.format === 'rnog' && options.refractiveIndex === undefined) {
    warn(
      "RNO-G's antennas are in ice, and the refractive index was left at 1. For the deep ones, give --refractive-index 1.74.",
    );
  }
  return {
    first,
    instrument: {
      channels: links.map(({ channel }) => channel),
      sampling: { ...first.sampling, stepNs: stepOf(first, options) },
      refractiveIndex: options.refractiveIndex ?? 1,
    },
    indicesIn(recording) {
      checkAlike(first, recording, options);
      const isSame = JSON.stringify(recording.channels) === JSON.stringify(first.channels);
      const indexOf = new Map(
        (isSame ? links : linksIn(recording)).map(({ channel, recorded }) => [channel.label, recorded]),
      );
      return links.map(({ channel }) => indexOf.get(channel.label) ?? -1);
    },
    startTimes: await startTimesFor(links, geometry, options.startTimes, warn),
  };
}
