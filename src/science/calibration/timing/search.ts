import { reserveTransform } from '../../signal/fast-fourier';
import { realSpectrum } from '../../signal/fourier';
import { floatsAt, kernels, LANES, reserve, reserveCopy, withScratch } from '../../signal/kernels';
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
  const [top, re, im] = [found[0]!, found[1]!, found[2]!];
  const [left, middle, right] = [Math.log(found[3]!), Math.log(re * re + im * im), Math.log(found[4]!)];
  const offset = (left - right) / (2 * (left - 2 * middle + right)) || 0;
  const phaseRad = Math.atan2(im, re) + offset * radPerSample;
  return { lag: top + offset, phaseRad: Math.atan2(Math.sin(phaseRad), Math.cos(phaseRad)) };
}

/**
 * Where each trace's correlation with a pulse has its highest envelope. Unlike the crests
 * of the correlation, which may differ little, the envelope has one clear peak.
 */
export function envelopePeaks(traces: Traces, pulse: Float64Array, radPerSample: number): EnvelopePeak[] {
  return withScratch(() => {
    const sought = reserveCopy(new Float32Array(realSpectrum(pulse, traces.size)));
    const transform = reserveTransform(traces.size);
    const out = reserve(4 * LANES * (VALUES_PER_PEAK + 1));
    return traces.densities.map((_, row) => {
      const lane = row % LANES;
      if (lane === 0) kernels.findEnvelopePeaks(traces.spectra[row / LANES]!, sought, out, ...transform);
      return peakOf(floatsAt(out + 4 * lane * VALUES_PER_PEAK, VALUES_PER_PEAK), radPerSample);
    });
  });
}
