// The first, incoherent pass: where and when the antennas' envelopes add up to most.
import { floatsAt, kernels, reserve, reserveCopy, reserveZeros, withScratch } from '../../signal/kernels';
import type { Cell, SkyCells } from './cells';
import type { Heard, Span } from './event';

/** The kernel's pulse lengths, in bins, and how many of the brightest cells go on for each. */
const WIDTHS = [
  { bins: 2, kept: 72 },
  { bins: 6, kept: 56 },
  { bins: 18, kept: 24 },
  { bins: 54, kept: 10 },
];
const KERNEL_TAIL_BINS = 40;

export interface Candidate {
  readonly cell: Cell;
  readonly span: Span;
  /** Its place among those of the same length: 0 is the brightest. */
  readonly rank: number;
}

export function findCandidates(heard: Heard, sky: SkyCells): Candidate[] {
  const { cells, binSamples } = sky;
  const bins = 16 * Math.ceil((heard.duration + 1) / binSamples / 16);
  const rowBins = bins + 2 * sky.padBins;
  const brightest = withScratch(() => {
    const envelopes = reserveZeros(4 * rowBins * heard.rowOf.length);
    const tables = [reserveCopy(sky.starts), cells.length, reserveCopy(sky.members)];
    const work = reserveZeros(4 * (bins + KERNEL_TAIL_BINS));
    const out = reserve(8 * WIDTHS.length * cells.length);
    heard.rowOf.forEach((row, antenna) => {
      if (row >= 0)
        binEnvelope(heard, antenna, binSamples, envelopes + 4 * (antenna * rowBins + sky.padBins));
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

/** Bins lie on the common timeline, so the first may open in the zeros before a record. */
function binEnvelope(
  { signals, rowOf, starts }: Heard,
  antenna: number,
  binSamples: number,
  timeline: number,
): void {
  const start = Math.round(starts[antenna]!);
  const early = start % binSamples;
  const bins = Math.floor((signals.length + early) / binSamples);
  const from = signals.addressOf(rowOf[antenna]!) - 4 * early;
  kernels.binEnvelope(
    from,
    signals.rowBytes,
    bins,
    binSamples,
    timeline + (4 * (start - early)) / binSamples,
  );
}

/** The places of the highest values, the highest first. */
function highest(values: Float32Array, count: number): number[] {
  const least = values.slice().sort()[Math.max(values.length - count, 0)]!;
  const places: number[] = [];
  for (let at = 0; at < values.length; at++) if (values[at]! >= least) places.push(at);
  return places.sort((a, b) => values[b]! - values[a]!).slice(0, count);
}
