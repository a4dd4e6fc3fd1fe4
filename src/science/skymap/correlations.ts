// The pairs' normalised cross-correlations, for up to four events at once: one in each lane.
import { COMPLEX_BYTES, reserveTransform } from '../signal/fast-fourier';
import { copyTo, floatsAt, kernels, reserve, wordsAt } from '../signal/kernels';
import type { Pair } from '../geometry/pairs';
import { type Recording, startFractions, timelineStarts } from './array';
import { type MapPlan, PAIRS_PER_GROUP } from './map-plan';

export const LANES = 4;
export const VECTOR_BYTES = 16;

export interface Correlator {
  /** Correlates a group's pairs. Pair p's zero lag is then at `zeroLag + p * pairBytes`. */
  correlate(pairs: readonly Pair[]): void;
  /** The steps from a pair's zero lag to equal arrival at its antennas: less than a sample. */
  offsetOf(pair: Pair): number;
  readonly zeroLag: number;
  readonly pairBytes: number;
}

/**
 * Transforms every channel once, into scratch memory, shifted by the whole samples of its start time and
 * cable delay. The recordings must have the same `startFractions`.
 */
export function createCorrelator(plan: MapPlan, recordings: readonly Recording[]): Correlator {
  const { array, reach, upsample, transformSize: size } = plan;
  const starts = recordings.map((recording) => timelineStarts(recording, array.sampling.stepNs).starts);
  const latest = Math.max(...starts.map((ofLane) => Math.max(...ofLane)));
  const blocks = Math.ceil((array.sampling.count + Math.round(latest)) / (size - 2 * reach));
  const channelBytes = (size + 2) * blocks * COMPLEX_BYTES;
  const pairBytes = (2 * reach + 1) * upsample * VECTOR_BYTES;

  const transform = reserveTransform(size, 3);
  const spectra = reserve(array.channels.length * channelBytes);
  const out = reserve(PAIRS_PER_GROUP * pairBytes);
  const phases = reserve(plan.phases.byteLength);
  const fourChannels = reserve(16);
  const timelineFloats = LANES * (blocks * (size - 2 * reach) + 2 * reach);
  const timeline = reserve(4 * timelineFloats);
  const row = reserve(4 * (array.sampling.count + LANES));
  copyTo(phases, plan.phases);

  const firstSample = timeline + reach * VECTOR_BYTES;
  for (let channel = 0; channel < array.channels.length; channel++) {
    floatsAt(timeline, timelineFloats).fill(0);
    recordings.forEach(({ rows }, lane) => {
      const samples = rows[channel];
      if (!samples) return;
      floatsAt(row, samples.length).set(samples);
      kernels.placeNormalised(
        row,
        samples.length,
        firstSample + Math.round(starts[lane]![channel]!) * VECTOR_BYTES + 4 * lane,
      );
    });
    kernels.blockSpectra(firstSample, blocks, reach, spectra + channel * channelBytes, ...transform);
  }

  const fractions = startFractions(recordings[0]!, array.sampling.stepNs);
  return {
    offsetOf: ([a, b]) => (fractions[b]! - fractions[a]!) * upsample,
    zeroLag: out + reach * upsample * VECTOR_BYTES,
    pairBytes,
    correlate(pairs) {
      const addresses = wordsAt(fourChannels, 4);
      for (let at = 0; at < pairs.length; at += 2) {
        const channels = [...pairs[at]!, ...(pairs[at + 1] ?? pairs[at]!)];
        channels.forEach((channel, end) => (addresses[end] = spectra + channel * channelBytes));
        kernels.correlateTwoPairs(
          fourChannels,
          blocks,
          reach,
          upsample,
          phases,
          out + at * pairBytes,
          ...transform,
        );
      }
    },
  };
}
