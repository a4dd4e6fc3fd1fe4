import { type ComplexRows, inverseTransformRows, transformRows } from '../../signal/fast-fourier';

import { nextPowerOfTwo } from '../../signal/fourier';
import { sum } from '../../fit/statistics';
import { levelUnder, type Noise, noisesOf } from './noise';
import { scratchRows } from './scratch';

/** Whitened records, in units of the noise that lies under the pulse. Valid until the next are made. */
export interface Traces {
  /** How many samples were recorded. The rest of a row is padding. */
  readonly count: number;
  readonly samples: readonly Float32Array[];
  /** Of their analytic signals: zero at negative frequencies. */
  readonly spectra: ComplexRows;
  /** Of the noise that is left in each, on bins of their own. */
  readonly densities: readonly Float64Array[];
}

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
  return noises.map(({ density }, at) =>
    density.map((own, bin) => 1 / Math.max(totals[at]! * Math.max(shape[bin]!, floor), own / CHANCE_EXCESS)),
  );
}

/** Applies amplitude gains, given on fewer bins, to the positive frequencies of a row, and clears the rest. */
function filterRow({ size, re, im }: ComplexRows, row: number, gains: Float64Array): void {
  const start = row * size;
  const stride = (2 * (gains.length - 1)) / size;
  re[start] = im[start] = 0;
  for (let bin = 1; bin < size / 2; bin++) {
    const below = Math.floor(bin * stride);
    const gain = (2 / size) * (gains[below]! + (gains[below + 1]! - gains[below]!) * (bin * stride - below));
    re[start + bin]! *= gain;
    im[start + bin]! *= gain;
  }
  re.fill(0, start + size / 2, start + size);
  im.fill(0, start + size / 2, start + size);
}

function centre(record: Float32Array, into: Float32Array): Float32Array {
  let mean = 0;
  for (let at = 0; at < record.length; at++) mean += record[at]! / record.length;
  for (let at = 0; at < record.length; at++) into[at] = record[at]! - mean;
  return into;
}

const [spectrumRows, sampleRows] = [scratchRows(), scratchRows()];

/** The records of one event and one polarisation, which hold the same pulse. The filter is real, so it moves none. */
export function tracesOf(records: readonly Float32Array[]): Traces {
  const count = records[0]!.length;
  const size = nextPowerOfTwo(count);
  const spectra = spectrumRows(records.length, size);
  const noises = noisesOf(
    records.map((record, row) => centre(record, spectra.re.subarray(row * size, row * size + count))),
  );
  const gains = whiteningOf(noises);
  transformRows(spectra);
  gains.forEach((own, row) => filterRow(spectra, row, own.map(Math.sqrt)));
  const analytic = sampleRows(records.length, size);
  analytic.re.set(spectra.re);
  analytic.im.set(spectra.im);
  inverseTransformRows(analytic);
  return {
    count,
    spectra,
    samples: records.map((_, row) => analytic.re.subarray(row * size, (row + 1) * size)),
    densities: noises.map(({ density }, row) => density.map((noise, bin) => noise * gains[row]![bin]!)),
  };
}
