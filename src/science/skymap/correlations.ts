// The pairs' normalised cross-correlations, for up to four events at once: one in each lane.
import { COMPLEX_BYTES, reserveTransform } from '../signal/fast-fourier';
import { copyTo, floatsAt, kernels, reserve, wordsAt } from '../signal/kernels';
import type { Pair } from '../geometry/pairs';
import { type Recording, timelineStarts } from './array';
import { type MapPlan, PAIRS_PER_GROUP } from './map-plan';

export const LANES = 4;
export const VECTOR_BYTES = 16;

export interface Correlator {
  /** Correlates a group's pairs. Pair p's zero lag is then at `zeroLag + p * pairBytes`. */
  correlate(pairs: readonly Pair[]): void;
  readonly zeroLag: number;
  readonly pairBytes: number;
}

/** Transforms every channel once, into scratch memory. Lags then count from equal arrival at the antennas. */
export function createCorrelator(plan: MapPlan, recordings: readonly Recording[]): Correlator {
  const { array, reach, upsample, transformSize: size } = plan;
  const starts = recordings.map((recording) => timelineStarts(recording, array.sampling.stepNs).starts);
  const latest = Math.max(...starts.map((lane) => lane.reduce((most, start) => Math.max(most, start), 0)));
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
  const ramp = reserve((size / 2 + 1) * COMPLEX_BYTES);
  copyTo(phases, plan.phases);

  const rampFloats = floatsAt(ramp, 2 * LANES * (size / 2 + 1)).fill(0);
  const rampFractions = Array<number>(LANES).fill(NaN);
  const firstSample = timeline + reach * VECTOR_BYTES;
  for (let channel = 0; channel < array.channels.length; channel++) {
    floatsAt(timeline, timelineFloats).fill(0);
    recordings.forEach(({ rows }, lane) => {
      const [samples, start] = [rows[channel], starts[lane]![channel]!];
      if (!samples) return;
      floatsAt(row, samples.length).set(samples);
      kernels.placeNormalised(row, samples.length, firstSample + Math.round(start) * VECTOR_BYTES + 4 * lane);
      const fraction = start - Math.round(start);
      if (fraction !== rampFractions[lane]) fillRamp(rampFloats, lane, (-2 * Math.PI * fraction) / size);
      rampFractions[lane] = fraction;
    });
    kernels.blockSpectra(firstSample, blocks, reach, ramp, spectra + channel * channelBytes, ...transform);
  }

  return {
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

/** One lane of the factors that shift a spectrum by a fraction of a sample. */
function fillRamp(ramp: Float32Array, lane: number, radPerBin: number): void {
  const [stepCos, stepSin] = [Math.cos(radPerBin), Math.sin(radPerBin)];
  let cos = 1;
  let sin = 0;
  for (let at = lane; at < ramp.length; at += 2 * LANES) {
    ramp[at] = cos;
    ramp[at + LANES] = sin;
    const nextCos = cos * stepCos - sin * stepSin;
    sin = cos * stepSin + sin * stepCos;
    cos = nextCos;
  }
}
