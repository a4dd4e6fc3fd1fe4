import type { FilterOptions } from '@/api/pointing/options';
import { ProblemError } from '@/api/problem';
import { hasCarriers, isModulated, subtractCarriers } from './carriers';
import { inverseTransformRows } from './fast-fourier';
import { findLines } from './lines';
import { type Tone, toneIn } from './sines';
import { powerSpectra, spectraOf } from './spectra';

/** Edges roll off over this many bins, on the side that is kept, so that they ring less. */
const EDGE_BINS = 3;

export interface Filtered {
  readonly rows: readonly (Float32Array | null)[];
  readonly carriersMhz: number[];
  /** The carriers that are no pure sines, as they were before subtraction. Some of them may be left. */
  readonly modulated?: readonly Tone[] | undefined;
  /** The `mean` of the rows' `powerSpectra`, if the search for carriers has left it at hand. */
  readonly meanPower?: Float32Array | undefined;
}

/**
 * Subtracts carriers, then applies the band-pass and the notches, all without shifting a pulse.
 * The rows given are not changed, and null ones stay null. If a filter acts, it removes their means too.
 */
export function applyFilters(
  rows: readonly (Float32Array | null)[],
  stepNs: number,
  filters: FilterOptions,
): Filtered {
  const hasBands = filters.bandPass !== undefined || (filters.notches?.length ?? 0) > 0;
  const usable = rows.filter((row) => row !== null);
  if (usable.length === 0) return { rows, carriersMhz: [] };
  const spectra = filters.removeCarriers === true ? powerSpectra(usable) : null;
  const lines = spectra ? findLines(spectra, usable) : [];
  const withCarriers = spectra !== null && hasCarriers(lines);
  if (!withCarriers && !hasBands) return { rows, carriersMhz: [], meanPower: spectra?.mean };
  const centred = centredCopies(usable);
  const subtracted = withCarriers ? subtractCarriers(centred, spectra, lines) : null;
  const carriers = subtracted?.carriers ?? [];
  if (hasBands) keepBands(centred, stepNs, filters);
  let next = 0;
  return {
    rows: rows.map((row) => row && centred[next++]!),
    carriersMhz: carriers.map(
      ({ radPerSample }) => Math.round((1e5 * radPerSample) / (2 * Math.PI * stepNs)) / 100,
    ),
    modulated: carriers.filter(isModulated).map(({ radPerSample }) => toneIn(rows, radPerSample)),
    meanPower: hasBands ? undefined : subtracted?.spectra.mean,
  };
}

export function centredCopies(rows: readonly Float32Array[]): Float32Array[] {
  const length = rows[0]!.length;
  const all = new Float32Array(rows.length * length);
  return rows.map((row, index) => {
    const copy = all.subarray(index * length, (index + 1) * length);
    let sum = 0;
    for (let at = 0; at < length; at++) sum += row[at]!;
    const mean = sum / length;
    for (let at = 0; at < length; at++) copy[at] = row[at]! - mean;
    return copy;
  });
}

function keepBands(
  rows: readonly Float32Array[],
  stepNs: number,
  { bandPass, notches = [] }: FilterOptions,
): void {
  const spectra = spectraOf(rows);
  const { size, re, im } = spectra;
  const binMhz = 1000 / (size * stepNs);
  const rise = (insideMhz: number) =>
    Math.sin((Math.PI / 2) * Math.min(Math.max(insideMhz / (EDGE_BINS * binMhz), 0), 1)) ** 2;
  const gains = Float32Array.from({ length: size }, (_, bin) => {
    const mhz = Math.min(bin, size - bin) * binMhz;
    const passed = bandPass ? rise(Math.min(mhz - bandPass[0], bandPass[1] - mhz)) : 1;
    return notches.reduce((gain, [low, high]) => gain * rise(Math.max(low - mhz, mhz - high)), passed / size);
  });
  if (!gains.some((gain) => gain > 0)) {
    throw new ProblemError(
      'usage',
      `The filters leave nothing of the recorded band, 0 to ${(500 / stepNs).toFixed(0)} MHz. Give --band-pass and --notches in MHz.`,
    );
  }
  for (let at = 0; at < re.length; at++) {
    re[at]! *= gains[at & (size - 1)]!;
    im[at]! *= gains[at & (size - 1)]!;
  }
  inverseTransformRows(spectra);
  rows.forEach((row, at) => row.set(re.subarray(at * size, at * size + row.length)));
}
