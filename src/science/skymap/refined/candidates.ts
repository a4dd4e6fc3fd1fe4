// The first, incoherent pass: where and when the antennas' envelopes add up to most.
import { floatsAt, kernels, reserve, reserveCopy, reserveZeros, withScratch } from '../../signal/kernels';
import type { Cell, SkyCells } from './cells';
import type { Heard, Span } from './event';

/** The kernel's pulse lengths, in bins, and how many of the brightest cells go on for each. */
const WIDTHS = [
  { bins: 2, kept: 120 },
  { bins: 6, kept: 90 },
  { bins: 18, kept: 50 },
  { bins: 54, kept: 24 },
];
const KERNEL_TAIL_BINS = 40;
/** The mean of `brightness` in noise. */
const NOISE_BRIGHTNESS = 1.18;

export interface Candidate {
  readonly cell: Cell;
  readonly span: Span;
  /** Its place among those of the same length: 0 is the brightest. */
  readonly rank: number;
}

/** Near the likelihood of a weak pulse, and it lets no single loud channel outvote the others. */
function brightness(power: number): number {
  return Math.sqrt(0.5 + power) - NOISE_BRIGHTNESS;
}

export function findCandidates(heard: Heard, sky: SkyCells): Candidate[] {
  const { cells, binSamples } = sky;
  const bins = 16 * Math.ceil(heard.duration / binSamples / 16);
  const rowBins = bins + 2 * sky.padBins;
  const brightest = withScratch(() => {
    const envelopes = reserveZeros(4 * rowBins * heard.rowOf.length);
    const tables = [reserveCopy(sky.starts), cells.length, reserveCopy(sky.members)];
    const work = reserveZeros(4 * (bins + KERNEL_TAIL_BINS));
    const out = reserve(8 * WIDTHS.length * cells.length);
    heard.rowOf.forEach((row, antenna) => {
      const into = floatsAt(envelopes + 4 * (antenna * rowBins + sky.padBins), bins);
      if (row >= 0) binEnvelope(heard, antenna, binSamples, into);
    });
    kernels.stackEnvelopes(envelopes, rowBins, bins, ...tables, work, out);
    return floatsAt(out, 2 * WIDTHS.length * cells.length).slice();
  });

  return WIDTHS.flatMap(({ bins: width, kept }, widthIndex) => {
    const place = (cell: number) => 2 * (WIDTHS.length * cell + widthIndex);
    const sums = new Float32Array(cells.length).map((_, cell) => brightest[place(cell)]!);
    return highest(sums, kept).map((cell, rank) => ({
      cell: cells[cell]!,
      span: { start: brightest[place(cell) + 1]! * binSamples, length: width * binSamples },
      rank,
    }));
  });
}

function binEnvelope(
  { signals, rowOf, starts }: Heard,
  antenna: number,
  binSamples: number,
  into: Float32Array,
): void {
  const { re, im, length } = signals;
  const first = rowOf[antenna]! * signals.size;
  const start = Math.round(starts[antenna]!);
  for (
    let bin = Math.floor(start / binSamples);
    bin * binSamples < start + length && bin < into.length;
    bin++
  ) {
    const from = Math.max(bin * binSamples - start, 0);
    const to = Math.min((bin + 1) * binSamples - start, length);
    let power = 0;
    for (let at = first + from; at < first + to; at++) power += re[at]! * re[at]! + im[at]! * im[at]!;
    into[bin] = brightness(power / (to - from));
  }
}

/** The places of the highest values, the highest first. */
function highest(values: Float32Array, count: number): number[] {
  const least = values.slice().sort()[Math.max(values.length - count, 0)]!;
  const places: number[] = [];
  for (let at = 0; at < values.length; at++) if (values[at]! >= least) places.push(at);
  return places.sort((a, b) => values[b]! - values[a]!).slice(0, count);
}
