import { type Beam } from '@/api/holography/observation';
import { LIGHT_M_PER_S } from '@/api/locit/types';
import { extent, mean } from './series';

/** Channels are averaged while the edge of the raster moves by less than this share of λ/D among them. */
const MOST_SMEAR_BEAMWIDTHS = 0.05;
const MOST_BANDS = 32;

/** The beam averaged over some channels, for each sample. */
export interface Band {
  readonly wavelengthM: number;
  /** Real then imaginary; NaN where everything is flagged. */
  readonly values: Float64Array;
}

/** RR and LL, or XX and YY, or else Stokes I, or else whatever comes first. */
export function parallelHands(pols: readonly string[]): number[] {
  const hands = [...pols.keys()].filter((at) => pols[at]!.length === 2 && pols[at]![0] === pols[at]![1]);
  return hands.length > 0 ? hands : [Math.max(0, pols.indexOf('I'))];
}

/** The plain mean of some correlations, where all of them have weight, averaged by weight over some channels. */
export function averageBand(beam: Beam, pols: readonly number[], channels: readonly number[]): Band {
  const { vis, weight, frequenciesHz } = beam;
  const values = new Float64Array(2 * beam.time.length);
  for (let sample = 0; sample < beam.time.length; sample++) {
    let [real, imaginary, total] = [0, 0, 0];
    for (const channel of channels) {
      const start = (sample * frequenciesHz.length + channel) * beam.pols.length;
      let [cellReal, cellImaginary, variance] = [0, 0, 0];
      for (const pol of pols) {
        cellReal += vis[2 * (start + pol)]!;
        cellImaginary += vis[2 * (start + pol) + 1]!;
        variance += 1 / weight[start + pol]!;
      }
      if (!(variance > 0 && Number.isFinite(variance + cellReal + cellImaginary))) continue;
      real += cellReal / variance;
      imaginary += cellImaginary / variance;
      total += pols.length / variance;
    }
    values[2 * sample] = real / total;
    values[2 * sample + 1] = imaginary / total;
  }
  return {
    values,
    wavelengthM: LIGHT_M_PER_S / mean(Float64Array.from(channels, (at) => frequenciesHz[at]!)),
  };
}

/** Runs of neighbouring channels, each narrow enough to be gridded at one wavelength. */
export function splitIntoBands(beam: Beam, channels: readonly number[], diameterM: number): number[][] {
  const [lowHz, highHz] = extent(Float64Array.from(channels, (at) => beam.frequenciesHz[at]!));
  const reachRad = Math.max(...extent(beam.lm).map(Math.abs));
  const smear = (reachRad * diameterM * (highHz - lowHz)) / LIGHT_M_PER_S;
  const count = Math.max(1, Math.min(channels.length, MOST_BANDS, Math.ceil(smear / MOST_SMEAR_BEAMWIDTHS)));
  const edge = (band: number) => Math.floor((band * channels.length) / count);
  return Array.from({ length: count }, (_, band) => channels.slice(edge(band), edge(band + 1)));
}
