import { sum } from '../../fit/statistics';
import { COMPLEX_BYTES, reserveTransform } from '../../signal/fast-fourier';
import { nextPowerOfTwo } from '../../signal/fourier';
import { floatsAt, kernels, LANES, reserve, reserveZeros, withScratch } from '../../signal/kernels';
import { levelUnder, type Noise, noisesOf, SEGMENT_SAMPLES } from './noise';

/** Whitened records, in units of the noise that lies under the pulse. They lie in the kernels' scratch memory. */
export interface Traces {
  /** How many samples were recorded, and how many a row has with its padding. */
  readonly count: number;
  readonly size: number;
  /** The address of the rows, of which there are a multiple of four. */
  readonly rows: number;
  /** For each four, the address of their analytic signals' spectra. */
  readonly spectra: readonly number[];
  /** Of the noise that is left in each, on bins of their own. */
  readonly densities: readonly Float64Array[];
}

export const samplesOf = ({ rows, size }: Traces, row: number): Float32Array =>
  floatsAt(rows + 4 * row * size, size);

/** One channel's estimate, from a dozen segments, strays this far above the truth by chance. */
const CHANCE_EXCESS = 2;
/** Quiet bands are raised by no more than this in power, since real channels differ most where they hear least. */
const MOST_BOOST = 5;

/** Power gains that flatten the noise spectrum that the channels share, and turn down what one has beyond it. */
function whiteningOf(noises: readonly Noise[]): Float64Array[] {
  const totals = noises.map(({ density }) => sum(density));
  const shape = new Float64Array(noises[0]!.density.length);
  const pulsePower = new Float64Array(shape.length);
  noises.forEach(({ density, excess }, at) => {
    for (let bin = 0; bin < shape.length; bin++) {
      shape[bin]! += density[bin]! / totals[at]! / noises.length;
      pulsePower[bin]! += excess[bin]! / totals[at]!;
    }
  });
  const floor = levelUnder(shape, pulsePower) / MOST_BOOST;
  return noises.map(({ density }, at) => {
    const gains = new Float64Array(density.length);
    for (let bin = 0; bin < gains.length; bin++) {
      gains[bin] = 1 / Math.max(totals[at]! * Math.max(shape[bin]!, floor), density[bin]! / CHANCE_EXCESS);
    }
    return gains;
  });
}

/** Filters the records by their power gains, and turns their noise densities into what is left. */
function whiten({ size, rows, spectra, densities }: Traces, gains: readonly Float64Array[]): void {
  const bins = gains[0]!.length;
  const transform = reserveTransform(size);
  const amplitudes = floatsAt(reserveZeros(4 * LANES * bins), LANES * bins);
  gains.forEach((own, row) => {
    const [lane, density] = [row % LANES, densities[row]!];
    for (let bin = 0; bin < bins; bin++) {
      amplitudes[LANES * bin + lane] = Math.sqrt(own[bin]!);
      density[bin]! *= own[bin]!;
    }
    if (lane < LANES - 1 && row < gains.length - 1) return;
    const first = row - lane;
    kernels.filterLanes(
      spectra[first / LANES]!,
      amplitudes.byteOffset,
      bins - 1,
      rows + 4 * first * size,
      ...transform,
    );
  });
}

/**
 * The records of one event and one polarisation, which hold the same pulse. The filter is real, so it moves none.
 * The result lasts until the caller's `withScratch` ends.
 */
export function tracesOf(records: readonly Float32Array[]): Traces {
  const count = records[0]!.length;
  const size = nextPowerOfTwo(Math.max(count, SEGMENT_SAMPLES.fewest));
  const groups = Math.ceil(records.length / LANES);
  const rows = reserveZeros(4 * groups * LANES * size);
  records.forEach((record, row) => floatsAt(rows + 4 * row * size, count).set(record));
  const spectra = Array.from({ length: groups }, (_, group) => {
    const lanes = reserve(size * COMPLEX_BYTES);
    kernels.placeFourRows(rows + 4 * group * LANES * size, count, size, lanes);
    return lanes;
  });
  const noises = noisesOf(spectra, records.length, count);
  const traces = { count, size, rows, spectra, densities: noises.map(({ density }) => density) };
  withScratch(() => whiten(traces, whiteningOf(noises)));
  return traces;
}
