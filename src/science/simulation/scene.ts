import type { Attitude, Channel, Direction, EventHeader, KnownSource, Vector } from '@/api/events/types';
import type { SimulationOptions } from '@/api/simulation/options';
import { sourceToward } from '../geometry/delays';
import { add, centroid, wrapDeg } from '../geometry/vectors';
import { type Random, randomStream } from './random';

const ARRAY_STREAM = -1;
const FIRST_EVENT_UNIX_SECONDS = Date.UTC(2026, 0, 1, 12) / 1000;

/** The array as it really is: the stated one, with the injected errors. */
export function trueChannels(stated: readonly Channel[], options: SimulationOptions): Channel[] {
  const random = randomStream(options.seed, ARRAY_STREAM);
  const error = () => options.positionError * random.normal();
  return stated.map((channel) => ({
    ...channel,
    positionM: add(channel.positionM, [error(), error(), error()]),
    delayNs: channel.delayNs + options.delayError * random.normal(),
  }));
}

/** What happens in one event. */
export interface Scene {
  readonly header: EventHeader;
  readonly source: KnownSource;
  /** Whether the header names another source. */
  readonly mislabelled: boolean;
  /** When the pulse comes, as a share of the record. */
  readonly arrivalShare: number;
  readonly carrier: {
    readonly direction: Direction;
    readonly frequencyMhz: number;
    readonly phaseRad: number;
  };
}

export function drawScene(
  index: number,
  stated: readonly Channel[],
  options: SimulationOptions,
  random: Random,
): Scene {
  const originM: Vector = centroid(stated.map(({ positionM }) => positionM));
  const wavefront = {
    refractiveIndex: options.refractiveIndex,
    originM,
    distanceM: options.distance ?? null,
  };
  const source = sourceToward(drawDirection(options, random), wavefront);
  const other = sourceToward(drawDirection(options, random), wavefront);
  const mislabelled = random.uniform() < options.mislabelled;
  const label = mislabelled ? other : source;
  const [lowMhz, highMhz] = options.band;
  return {
    header: {
      run: options.run,
      event: index + 1,
      time: FIRST_EVENT_UNIX_SECONDS + index + Math.round(random.uniform(0, 999)) / 1000,
      trigger: options.snr > 0 ? 'radio' : 'software',
      attitude: options.attitude ? balloonAttitude(index) : null,
      source: options.snr > 0 ? label : null,
    },
    source,
    mislabelled,
    arrivalShare: random.uniform(0.3, 0.6),
    carrier: {
      direction: { phiDeg: random.uniform(0, 360), thetaDeg: random.uniform(80, 125) },
      frequencyMhz: lowMhz + random.uniform(0.05, 0.95) * (highMhz - lowMhz),
      phaseRad: random.uniform(0, 2 * Math.PI),
    },
  };
}

function drawDirection({ phiRange: [from, to], thetaRange }: SimulationOptions, random: Random): Direction {
  const spanDeg = to >= from ? to - from : wrapDeg(to - from);
  return { phiDeg: wrapDeg(from + random.uniform(0, spanDeg)), thetaDeg: random.uniform(...thetaRange) };
}

/** A payload at float altitude that drifts west and turns slowly. */
function balloonAttitude(index: number): Attitude {
  return {
    latitudeDeg: -79.5,
    longitudeDeg: wrapDeg(300 - 5e-4 * index) - 180,
    altitudeM: 37_000,
    headingDeg: wrapDeg(40 + 0.5 * index),
    pitchDeg: 0,
    rollDeg: 0,
  };
}
