import type { Response } from '@/api/events/response';
import { analyticSignal, delayed, nextPowerOfTwo, realSpectrum } from '../signal/fourier';

/** An impulse response is padded until its phase turns slowly from bin to bin. */
const PADDING = 4;

/** The phase of a signal chain, unwrapped and without its bulk delay, at rising frequencies. */
export interface Dispersion {
  readonly frequencyMhz: Float64Array;
  readonly phaseRad: Float64Array;
}

function unwrapped(phaseRad: Float64Array): Float64Array {
  const smooth = phaseRad.slice();
  for (let at = 1; at < smooth.length; at++) {
    smooth[at]! -= 2 * Math.PI * Math.round((smooth[at]! - smooth[at - 1]!) / (2 * Math.PI));
  }
  return smooth;
}

/** Leaves the pulse where it was: the group delay, averaged over the power passed, is taken out. */
function withoutBulkDelay({ frequencyMhz, phaseRad }: Dispersion, gain: Float64Array | null): Dispersion {
  let [turnRad, widthMhz] = [0, 0];
  for (let at = 1; at < phaseRad.length; at++) {
    const power = gain ? gain[at]! * gain[at - 1]! : 1;
    turnRad += power * (phaseRad[at]! - phaseRad[at - 1]!);
    widthMhz += power * (frequencyMhz[at]! - frequencyMhz[at - 1]!);
  }
  return {
    frequencyMhz,
    phaseRad: phaseRad.map((phase, at) => phase - (turnRad / widthMhz) * frequencyMhz[at]!),
  };
}

function ofImpulse(samples: Float64Array, stepNs: number): Dispersion {
  const size = nextPowerOfTwo(PADDING * samples.length);
  const spectrum = realSpectrum(samples, size);
  const analytic = analyticSignal(spectrum);
  const envelope = samples.map((_, at) => Math.hypot(analytic[2 * at]!, analytic[2 * at + 1]!));
  const centred = delayed(spectrum, -envelope.indexOf(envelope.reduce((a, b) => Math.max(a, b))));
  const frequencyMhz = new Float64Array(size / 2 + 1).map((_, bin) => (1000 * bin) / (size * stepNs));
  const phaseRad = frequencyMhz.map((_, bin) => Math.atan2(centred[2 * bin + 1]!, centred[2 * bin]!));
  return { frequencyMhz, phaseRad: unwrapped(phaseRad) };
}

export function dispersionOf(response: Response): Dispersion {
  if (response.kind === 'impulse') return ofImpulse(response.samples, response.stepNs);
  const { frequencyMhz, gain, phaseRad, isWrapped } = response;
  return withoutBulkDelay({ frequencyMhz, phaseRad: isWrapped ? unwrapped(phaseRad) : phaseRad }, gain);
}

/** Undoes the phase and leaves every amplitude, so that noise is not raised where the chain passes little. */
export function dedispersed(spectrum: Float64Array, stepMhz: number, dispersion: Dispersion): Float64Array {
  const { frequencyMhz, phaseRad } = dispersion;
  const undone = new Float64Array(spectrum.length);
  let above = 1;
  for (let at = 0; at < spectrum.length; at += 2) {
    const mhz = (stepMhz * at) / 2;
    while (above < frequencyMhz.length - 1 && frequencyMhz[above]! < mhz) above++;
    const along = (mhz - frequencyMhz[above - 1]!) / (frequencyMhz[above]! - frequencyMhz[above - 1]!);
    const share = Math.min(Math.max(along, 0), 1);
    const phase = (1 - share) * phaseRad[above - 1]! + share * phaseRad[above]!;
    const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
    undone[at] = spectrum[at]! * cos + spectrum[at + 1]! * sin;
    undone[at + 1] = spectrum[at + 1]! * cos - spectrum[at]! * sin;
  }
  return undone;
}
