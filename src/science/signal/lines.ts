// Narrow lines in an event's spectrum.
import type { PowerSpectra } from './spectra';

/** The floor under a bin is the higher of the medians of this many resolved bins on either side. */
export const FLOOR_BINS = 16;
/** A line must exceed the floor this many times in one channel, or by so many sigma in their mean. */
const IN_ONE_CHANNEL = 22;
const SIGMAS_IN_MEAN = 6;
/** A line that exceeds it this many times in one channel can be measured there alone. */
const STRONG = 40;
/** A sharp line stands this many times higher over the floor than its skirts. */
const SHARPNESS = 4;

export interface Line {
  readonly radPerSample: number;
  readonly level: number;
  /**
   * A `strong` line can be measured in one row, and a `sharp` one in all together. A `wide` one is strong
   * only beside the floor further off, as a narrow passband is too. A `faint` one is none of these.
   */
  readonly kind: 'strong' | 'sharp' | 'wide' | 'faint';
  readonly loudestRow: number;
  /** Its power in that row over the floor. */
  readonly excess: number;
}

/** The strongest first. Only the highest bin of a neighbourhood counts: the rest may be its leakage. */
export function findLines(
  { mean, highest, loudestRow }: PowerSpectra,
  rows: readonly Float32Array[],
): Line[] {
  const channels = rows.length;
  const resolution = (2 * mean.length) / rows[0]!.length;
  const span = Math.round(FLOOR_BINS * resolution);
  const { stride, near, far } = floorsOf(mean, span, channels);
  // The mean of n channels' powers is a gamma variable, whose cube root is near normal.
  const inMean = (1 + SIGMAS_IN_MEAN / Math.sqrt(9 * channels)) ** 3;
  const lines: Line[] = [];
  for (let bin = 1; bin < mean.length; bin++) {
    const level = mean[bin]!;
    const floor = near[Math.floor(bin / stride)]!;
    const excess = highest[bin]! / floor;
    const farExcess = highest[bin]! / far[Math.floor(bin / stride)]!;
    const isLine = excess > IN_ONE_CHANNEL || level > inMean * floor;
    if (!isLine && !(farExcess > STRONG)) continue;
    if (mean.subarray(Math.max(bin - span, 0), bin + span).some((other) => other > level)) continue;
    let kind: Line['kind'] = farExcess > STRONG ? 'wide' : 'faint';
    if (excess > STRONG) kind = 'strong';
    else if (isLine && isSharp(mean, bin, floor, resolution)) kind = 'sharp';
    lines.push({
      radPerSample: (Math.PI * bin) / mean.length,
      level,
      kind,
      loudestRow: loudestRow[bin]!,
      excess: Math.max(excess, farExcess),
    });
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

/**
 * For each `stride` bins, the floor about them, and that a stride further off. Taking the higher side
 * keeps the edge of a band from looking like a line.
 */
function floorsOf(
  mean: Float32Array,
  span: number,
  channels: number,
): { stride: number; near: number[]; far: number[] } {
  const stride = Math.ceil(span / 2);
  const medians = Array.from({ length: Math.ceil(mean.length / stride) + 2 }, (_, block) => {
    const sorted = mean.slice(Math.max((block - 1) * stride, 0), (block - 1) * stride + span).sort();
    return sorted[sorted.length >> 1] ?? 0;
  });
  const meanPerMedian = (1 - 1 / (9 * channels)) ** -3;
  // Far outside the band, rounding leaves patterns that are of no consequence.
  const least = 1e-3 * Math.max(...medians);
  const higher = (levels: readonly number[]) => meanPerMedian * Math.max(least, ...levels);
  return {
    stride,
    near: medians.map((_, block) => higher(medians.slice(Math.max(block - 1, 0), block + 3))),
    far: medians.map((_, block) => higher([medians[block - 2] ?? medians[0]!, medians[block + 3] ?? 0])),
  };
}
