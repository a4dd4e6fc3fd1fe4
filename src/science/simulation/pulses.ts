import type { Sampling } from '@/api/events/types';
import type { PulseShape, SimulationOptions } from '@/api/simulation/options';
import { nextPowerOfTwo, realSamples } from '../signal/fourier';

/** The share of the band over which each of its edges rises. */
const EDGE = 0.1;

/** The receiver's amplitude response at `x`, which runs from 0 to 1 across the band. */
function bandResponse(x: number): number {
  const inside = Math.min(x, 1 - x) / EDGE + 0.5;
  return Math.sin((Math.PI / 2) * Math.min(Math.max(inside, 0), 1)) ** 2;
}

/** Amplitude and phase across the band. Times are in units of one over the bandwidth. */
const SHAPES: Record<PulseShape, (x: number) => readonly [amplitude: number, phaseRad: number]> = {
  // As short as the band allows.
  impulse: () => [1, Math.PI / 2],
  // Low frequencies come 10 units after high ones, as from a dispersive antenna.
  chirp: (x) => [1, 10 * Math.PI * (x - 0.5) ** 2],
  // A resonance in the lower half of the band: a sharp rise and a decaying tail.
  ringing: (x) => {
    const detuning = (x - 0.3) / 0.2;
    return [1 / Math.hypot(1, detuning), -Math.atan(detuning)];
  },
};

/**
 * The `realSpectrum` of a pulse at time 0 whose half peak-to-peak is 1.
 * `acrossBand` says where each bin lies in the band.
 */
function pulseSpectrum(shape: PulseShape, acrossBand: Float64Array): Float64Array {
  const spectrum = new Float64Array(2 * acrossBand.length);
  acrossBand.forEach((x, bin) => {
    const [amplitude, phaseRad] = SHAPES[shape](x);
    spectrum[2 * bin] = bandResponse(x) * amplitude * Math.cos(phaseRad);
    spectrum[2 * bin + 1] = bandResponse(x) * amplitude * Math.sin(phaseRad);
  });
  const fine = realSamples(spectrum, 8).sort();
  const halfPeakToPeak = (fine.at(-1)! - fine[0]!) / 2;
  return spectrum.map((part) => part / halfPeakToPeak);
}

/** The standard deviation of each part of each bin that gives noise of rms 1. */
function unitNoiseLevels(acrossBand: Float64Array): Float64Array {
  const response = acrossBand.map(bandResponse);
  const size = 2 * (response.length - 1);
  const power = response.reduce((sum, level) => sum + level * level, 0);
  return response.map((level) => (level * size) / (2 * Math.sqrt(power)));
}

/** The pulse and the noise of a simulation, in the bins of a transform of `size` samples. */
export function simulatedSpectra(
  { count, stepNs }: Sampling,
  { band: [lowMhz, highMhz], pulse }: Pick<SimulationOptions, 'band' | 'pulse'>,
): { size: number; pulse: Float64Array; noiseLevels: Float64Array } {
  const size = nextPowerOfTwo(count);
  const binMhz = 1000 / (size * stepNs);
  const acrossBand = Float64Array.from(
    { length: size / 2 + 1 },
    (_, bin) => (bin * binMhz - lowMhz) / (highMhz - lowMhz),
  );
  return { size, pulse: pulseSpectrum(pulse, acrossBand), noiseLevels: unitNoiseLevels(acrossBand) };
}
