// Sine subtraction: finds narrow lines in the spectrum, and fits them out of every channel in time.
import { powerSpectra, transformSize } from './spectra';

const MOST_ROUNDS = 4;
const MOST_CARRIERS = 16;
/** The floor under a bin is the higher of the medians of this many resolved bins on either side. */
const FLOOR_BINS = 16;
/** A line must exceed the floor this many times in one channel, or by so many sigma in their mean. */
const IN_ONE_CHANNEL = 22;
const SIGMAS_IN_MEAN = 6;
/** Above this, a line's drift in amplitude and phase over the record is fitted too. */
const STRONG = 40;
/** A weaker line must stand this many times higher over the floor than its skirts. */
const SHARPNESS = 4;
/** A carrier gives each quarter of the record a quarter of its amplitude. Three must have this much. */
const LEAST_SHARE_OF_QUARTER = 0.1;

interface Line {
  readonly radPerSample: number;
  readonly level: number;
  readonly isStrong: boolean;
  /** The rows on which to measure it: a weak line is heard well enough only by all together. */
  readonly listeners: readonly Float32Array[];
}

/** A quick look, which may take a ringing pulse for a carrier. */
export function hasCarriers(rows: readonly Float32Array[]): boolean {
  return findLines(rows).length > 0;
}

/** Subtracts carriers from zero-mean rows in place, and gives their frequencies in cycles per sample. */
export function subtractCarriers(rows: readonly Float32Array[]): number[] {
  const found: number[] = [];
  const length = rows[0]!.length;
  // Each carrier takes four degrees of freedom, which a short record cannot spare for long.
  const most = Math.min(MOST_CARRIERS, Math.floor(length / 32));
  let subtractions = 0;
  for (let round = 0; round < MOST_ROUNDS && subtractions < most; round++) {
    const lines = findLines(rows).slice(0, most - subtractions);
    const before = subtractions;
    for (const line of lines) {
      const radPerSample = fitFrequency(line.listeners, line.radPerSample);
      if (!isSteady(line.listeners, radPerSample)) continue;
      subtractions++;
      // A sine that does not fit the record evenly has a mean, which is fitted with it.
      const waves = sineBasis(radPerSample, length).slice(0, line.isStrong ? 4 : 2);
      const basis = orthonormal([...waves, new Float64Array(length).fill(1)]);
      for (const row of rows) for (const vector of basis) subtractProjection(row, vector);
      const cycles = Math.abs(radPerSample) / (2 * Math.PI);
      if (found.every((known) => Math.abs(known - cycles) > 2 / length)) found.push(cycles);
    }
    if (subtractions === before) break;
  }
  return found.sort((a, b) => a - b);
}

/** The strongest first. Only the highest bin of a neighbourhood counts: the rest may be its leakage. */
function findLines(rows: readonly Float32Array[]): Line[] {
  const { mean, highest, loudestRow } = powerSpectra(rows);
  const channels = rows.length;
  const resolution = transformSize(rows) / rows[0]!.length;
  const span = Math.round(FLOOR_BINS * resolution);
  const floor = floorOf(mean, span, channels);
  // The mean of n channels' powers is a gamma variable, whose cube root is near normal.
  const inMean = (1 + SIGMAS_IN_MEAN / Math.sqrt(9 * channels)) ** 3;
  const lines: Line[] = [];
  for (let bin = 1; bin < mean.length; bin++) {
    const level = mean[bin]!;
    const excess = highest[bin]! / floor[bin]!;
    if (!(excess > IN_ONE_CHANNEL || level > inMean * floor[bin]!)) continue;
    if (mean.subarray(Math.max(bin - span, 0), bin + span).some((other) => other > level)) continue;
    const isStrong = excess > STRONG;
    if (!isStrong && !isSharp(mean, bin, floor[bin]!, resolution)) continue;
    const listeners = isStrong ? [rows[loudestRow[bin]!]!] : rows;
    lines.push({ radPerSample: (Math.PI * bin) / mean.length, level, isStrong, listeners });
  }
  return lines.sort((a, b) => b.level - a.level);
}

/** A sine is no wider than the record resolves, unlike a narrow passband between a notch and a band's edge. */
function isSharp(mean: Float32Array, bin: number, floor: number, resolution: number): boolean {
  const [near, far] = [Math.ceil(1.2 * resolution), Math.round(4 * resolution)];
  const skirts = [
    ...mean.subarray(Math.max(bin - far, 0), Math.max(bin - near + 1, 0)),
    ...mean.subarray(bin + near, bin + far + 1),
  ];
  return skirts.every((level) => level - floor < (mean[bin]! - floor) / SHARPNESS);
}

/** Taking the higher side keeps the edge of a band from looking like a line. */
function floorOf(mean: Float32Array, span: number, channels: number): Float32Array {
  const stride = Math.ceil(span / 2);
  const medians = Array.from({ length: Math.ceil(mean.length / stride) + 2 }, (_, block) => {
    const sorted = mean.slice(Math.max((block - 1) * stride, 0), (block - 1) * stride + span).sort();
    return sorted[sorted.length >> 1] ?? 0;
  });
  const meanPerMedian = (1 - 1 / (9 * channels)) ** -3;
  // Far outside the band, rounding leaves patterns that are of no consequence.
  const least = 1e-3 * Math.max(...medians);
  const floors = medians.map(
    (_, block) => meanPerMedian * Math.max(least, ...medians.slice(Math.max(block - 1, 0), block + 3)),
  );
  return mean.map((_, bin) => floors[Math.floor(bin / stride)]!);
}

/** Cosine and sine, then each times the time from the record's middle. */
function sineBasis(radPerSample: number, length: number): Float64Array[] {
  const [cos, sin, cosRamp, sinRamp] = [0, 1, 2, 3].map(() => new Float64Array(length)) as [
    Float64Array,
    Float64Array,
    Float64Array,
    Float64Array,
  ];
  for (let at = 0; at < length; at++) {
    const time = at - (length - 1) / 2;
    cos[at] = Math.cos(radPerSample * time);
    sin[at] = Math.sin(radPerSample * time);
    cosRamp[at] = time * cos[at]!;
    sinRamp[at] = time * sin[at]!;
  }
  return [cos, sin, cosRamp, sinRamp];
}

/** Gauss-Newton: a wrong frequency shows as a phase that drifts through the record. */
function fitFrequency(rows: readonly Float32Array[], startRadPerSample: number): number {
  const length = rows[0]!.length;
  const timeVariance = (length * length - 1) / 12;
  let radPerSample = startRadPerSample;
  for (let iteration = 0; iteration < 3; iteration++) {
    const basis = sineBasis(radPerSample, length);
    let [drift, power] = [0, 0];
    for (const row of rows) {
      const [cos, sin, cosRamp, sinRamp] = basis.map((vector) => innerProduct(row, vector)) as [
        number,
        number,
        number,
        number,
      ];
      drift += sin * cosRamp - cos * sinRamp;
      power += cos * cos + sin * sin;
    }
    const mostRad = Math.PI / length;
    radPerSample += Math.min(Math.max(drift / (power * timeVariance) || 0, -mostRad), mostRad);
  }
  return radPerSample;
}

/** A ringing pulse makes a line in the spectrum too, but fills only a part of the record. */
function isSteady(rows: readonly Float32Array[], radPerSample: number): boolean {
  const length = rows[0]!.length;
  const waves = sineBasis(radPerSample, length).slice(0, 2);
  const quarters = [0, 1, 2, 3].map(
    (quarter) => [Math.round((quarter * length) / 4), Math.round(((quarter + 1) * length) / 4)] as const,
  );
  const shares = new Float64Array(4);
  let total = 0;
  for (const row of rows) {
    for (const wave of waves) {
      const parts = quarters.map((ends) => innerProduct(row.subarray(...ends), wave.subarray(...ends)));
      const whole = parts.reduce((sum, part) => sum + part);
      parts.forEach((part, quarter) => (shares[quarter]! += part * whole));
      total += whole * whole;
    }
  }
  return shares.sort()[1]! > LEAST_SHARE_OF_QUARTER * total;
}

function innerProduct(a: Float32Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at]! * b[at]!;
  return sum;
}

function subtractProjection(row: Float32Array, unit: Float64Array): void {
  const amount = innerProduct(row, unit);
  for (let at = 0; at < row.length; at++) row[at]! -= amount * unit[at]!;
}

/** Gram-Schmidt. Near 0 and the Nyquist frequency some vectors vanish, and are dropped. */
function orthonormal(vectors: readonly Float64Array[]): Float64Array[] {
  const units: Float64Array[] = [];
  for (const vector of vectors) {
    const rest = Float32Array.from(vector);
    for (const unit of units) subtractProjection(rest, unit);
    const unit = Float64Array.from(rest);
    const length = Math.sqrt(innerProduct(rest, unit));
    if (length > 1e-2) units.push(unit.map((value) => value / length));
  }
  return units;
}
