import type { Measurement } from '@/api/calibration/types';
import { centroid, norm, subtract } from '../../geometry/vectors';
import { rootMeanSquare } from '../../fit/statistics';
import { type Frame, frameOf, type Layout, type Wave, waveOf } from './model';

/** The timings of one pulse by the channels of one fit. */
export interface Sighting {
  readonly pulse: number;
  readonly wave: Wave;
  /** Indices into the problem's columns. */
  readonly rows: Int32Array;
}

/** The timings of channels that are fitted together, and the survey that the fit starts from. */
export interface Problem {
  readonly onStep: () => void;
  readonly survey: Layout;
  readonly frame: Frame;
  /** The channels that have timings, rising. */
  readonly channels: readonly number[];
  readonly sightings: readonly Sighting[];
  /** Whether rows are arrivals that share an unknown time per pulse, and not delays of pairs. */
  readonly hasArrivals: boolean;
  /** Without them all rows weigh the same, and the scatter gives the errors. */
  readonly hasSigmas: boolean;
  /** Per row: its index among the measurement's timings. */
  readonly origin: Int32Array;
  readonly pulse: Int32Array;
  readonly channel: Int32Array;
  readonly reference: Int32Array;
  readonly ns: Float64Array;
  readonly sigmaNs: Float64Array;
}

/** Stands in for unknown sigmas. It is below any real scatter, so the scatter always decides. */
const NOMINAL_SIGMA_NS = 1e-4;

export function problemOf(measurement: Measurement, origin: Int32Array, onStep: () => void): Problem {
  const { timings, channels: survey, pulses } = measurement;
  const channel = origin.map((row) => timings.channel[row]!);
  const reference = origin.map((row) => timings.reference[row]!);
  const seen = new Set(channel);
  for (const other of reference) if (other >= 0) seen.add(other);
  const channels = [...seen].sort((a, b) => a - b);
  const frame = frameOf(
    channels.map((index) => survey[index]!),
    measurement.refractiveIndex,
  );
  const hasSigmas = origin.every((row) => timings.sigmaNs[row]! > 0);

  const sightings: Sighting[] = [];
  const rows = origin.map((_, row) => row);
  for (let first = 0, end = 0; first < origin.length; first = end) {
    const pulse = timings.pulse[origin[first]!]!;
    while (end < origin.length && timings.pulse[origin[end]!] === pulse) end++;
    sightings.push({ pulse, wave: waveOf(pulses[pulse]!.source, frame), rows: rows.subarray(first, end) });
  }
  return {
    onStep,
    survey,
    frame,
    channels,
    sightings,
    hasArrivals: reference[0] === -1,
    hasSigmas,
    origin,
    pulse: origin.map((row) => timings.pulse[row]!),
    channel,
    reference,
    ns: new Float64Array(origin).map((row) => timings.ns[row]!),
    sigmaNs: new Float64Array(origin).map((row) => (hasSigmas ? timings.sigmaNs[row]! : NOMINAL_SIGMA_NS)),
  };
}

/** The one or two channels that a row is about. */
export function channelsOf({ channel, reference }: Problem, row: number): number[] {
  return reference[row]! < 0 ? [channel[row]!] : [channel[row]!, reference[row]!];
}

/** The sightings that have any weight. */
export function usedSightings(problem: Problem, weights: Float64Array): Sighting[] {
  return problem.sightings.filter(({ rows }) => rows.some((row) => weights[row]! > 0));
}

/** Per channel, how many pulses it timed with any weight. */
export function pulseCounts(problem: Problem, weights: Float64Array): Int32Array {
  const counts = new Int32Array(problem.survey.length);
  const latest = new Int32Array(problem.survey.length).fill(-1);
  const { pulse, channel, reference } = problem;
  const ends = problem.hasArrivals ? [channel] : [channel, reference];
  for (let row = 0; row < weights.length; row++) {
    for (let end = 0; weights[row]! > 0 && end < ends.length; end++) {
      const at = ends[end]![row]!;
      if (latest[at] !== pulse[row]) counts[at]!++;
      latest[at] = pulse[row]!;
    }
  }
  return counts;
}

export function withoutSightings(weights: Float64Array, sightings: readonly Sighting[]): Float64Array {
  const kept = weights.slice();
  for (const { rows } of sightings) for (const row of rows) kept[row] = 0;
  return kept;
}

/** Leaves out the channels with too few pulses, and arrivals with no other to be compared with. */
export function dropSparse(
  problem: Problem,
  weights: Float64Array,
  fewestPulses: readonly number[],
): Float64Array {
  const counts = pulseCounts(problem, weights);
  const isSparse = (channel: number) => counts[channel]! < fewestPulses[channel]!;
  const kept = weights.map((weight, row) => (channelsOf(problem, row).some(isSparse) ? 0 : weight));
  const lonely = problem.sightings.filter(
    ({ rows }) => problem.hasArrivals && rows.filter((row) => kept[row]! > 0).length < 2,
  );
  const left = withoutSightings(kept, lonely);
  return left.every((weight, row) => weight === weights[row])
    ? left
    : dropSparse(problem, left, fewestPulses);
}

/** The size of the part of the array that timed a pulse: its rms radius, as a travel time. */
export function reachNs(problem: Problem, { rows }: Sighting): number {
  const channels = new Set([...rows].flatMap((row) => channelsOf(problem, row)));
  const positionsM = [...channels].map((channel) => problem.survey[channel]!.positionM);
  const centreM = centroid(positionsM);
  return (
    rootMeanSquare(positionsM.map((positionM) => norm(subtract(positionM, centreM)))) * problem.frame.nsPerM
  );
}
