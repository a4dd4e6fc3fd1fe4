import { reserveTransform } from '../../signal/fast-fourier';
import { floatsAt, kernels, LANES, reserve, reserveCopy, withScratch } from '../../signal/kernels';
import { spectrumOf } from './spectra';
import type { Traces } from './trace';

export interface EnvelopePeak {
  /** From 0 to the size: the correlation is circular. */
  readonly lag: number;
  /** Of the oscillation there: 0 if the two are alike, and ±π if one is upside down. */
  readonly phaseRad: number;
}

/** As `findEnvelopePeaks` writes them. */
const VALUES_PER_PEAK = 5;

/** Between samples, by a parabola through the logarithms. */
function peakOf(found: Float32Array, radPerSample: number): EnvelopePeak {
  const re = found[1]!;
  const im = found[2]!;
  const left = Math.log(found[3]!);
  const middle = Math.log(re * re + im * im);
  const right = Math.log(found[4]!);
  const offset = (left - right) / (2 * (left - 2 * middle + right)) || 0;
  const phaseRad = Math.atan2(im, re) + offset * radPerSample;
  return { lag: found[0]! + offset, phaseRad: Math.atan2(Math.sin(phaseRad), Math.cos(phaseRad)) };
}

/**
 * Where each trace's correlation with a pulse has its highest envelope. Unlike the crests
 * of the correlation, which may differ little, the envelope has one clear peak.
 */
export function envelopePeaks(traces: Traces, pulse: Float64Array, radPerSample: number): EnvelopePeak[] {
  return withScratch(() => {
    const sought = reserveCopy(new Float32Array(spectrumOf(pulse, traces.size)));
    const transform = reserveTransform(traces.size);
    const out = reserve(4 * LANES * (VALUES_PER_PEAK + 1));
    return traces.densities.map((_, row) => {
      const lane = row % LANES;
      if (lane === 0) kernels.findEnvelopePeaks(traces.spectra[row / LANES]!, sought, out, ...transform);
      return peakOf(floatsAt(out + 4 * lane * VALUES_PER_PEAK, VALUES_PER_PEAK), radPerSample);
    });
  });
}
