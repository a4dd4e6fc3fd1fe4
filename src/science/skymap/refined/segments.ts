// Each antenna's share of a pulse, cut out with a soft window and taken to the frequency domain.
import type { Vector } from '@/api/events/types';
import { createRows, transformRows } from '../../signal/fast-fourier';
import { nextPowerOfTwo } from '../../signal/fourier';
import { lateness } from './aperture';
import type { Heard, Span } from './event';

/** In units of one over the bandwidth: how far the window stays flat past the pulse, and then falls. */
const SHOULDER = 1;
const FALL = 1.5;

export interface Window {
  /** When it opens, as the wave passes the origin. */
  readonly opens: number;
  readonly length: number;
  /** Its height at a time since it opened. */
  height(since: number): number;
}

export function windowAround(
  { signals, antennas }: Heard,
  span: Span,
  anchor: Vector,
  towards: Vector,
): Window {
  const fall = FALL / signals.band.width;
  const margin = SHOULDER / signals.band.width + fall;
  const length = span.length + 2 * margin;
  return {
    opens: span.start - margin - lateness(anchor, towards, antennas.distance),
    length,
    height(since) {
      const inside = Math.min(since, length - since) / fall;
      if (inside >= 1) return 1;
      return inside > 0 ? inside * inside * (3 - 2 * inside) : 0;
    },
  };
}

/** Where in an antenna's own record a window opens. */
export function opensAt(
  { antennas, starts }: Heard,
  antenna: number,
  window: Window,
  towards: Vector,
): number {
  return window.opens + lateness(antennas.points[antenna]!, towards, antennas.distance) - starts[antenna]!;
}

/** The positive frequencies of each member's window, as (member, bin), aligned for one direction. */
export interface Segments {
  readonly bins: number;
  readonly radPerBin: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
  /** The transform's size over the window's energy: how many bins share one independent value of noise. */
  readonly redundancy: number;
}

export function cutSegments(
  heard: Heard,
  members: readonly number[],
  window: Window,
  towards: Vector,
): Segments {
  const { signals, rowOf } = heard;
  const count = Math.ceil(window.length) + 1;
  const rows = createRows(members.length, nextPowerOfTwo(Math.max(count, 16)));
  const fractions = members.map((member, row) => {
    const opens = opensAt(heard, member, window, towards);
    const first = Math.floor(opens);
    const { re, im } = signals.partsOf(rowOf[member]!);
    for (let at = Math.max(0, -first); at < count && first + at < signals.length; at++) {
      const height = window.height(first + at - opens);
      rows.re[row * rows.size + at] = height * re[first + at]!;
      rows.im[row * rows.size + at] = height * im[first + at]!;
    }
    return opens - first;
  });
  transformRows(rows);

  const bins = rows.size / 2;
  const positive = (all: Float32Array) => {
    const half = new Float64Array(members.length * bins);
    members.forEach((_, row) => half.set(all.subarray(row * rows.size, row * rows.size + bins), row * bins));
    return half;
  };
  let energy = 0;
  for (let at = 0; at < count; at++) energy += window.height(at) ** 2;
  const segments = {
    bins,
    radPerBin: Math.PI / bins,
    re: positive(rows.re),
    im: positive(rows.im),
    redundancy: rows.size / energy,
  };
  advance(segments, fractions);
  return segments;
}

/** Moves each member's segment earlier by a number of samples. */
export function advance({ bins, radPerBin, re, im }: Segments, samples: readonly number[]): void {
  samples.forEach((shift, row) => {
    const [stepCos, stepSin] = [Math.cos(radPerBin * shift), Math.sin(radPerBin * shift)];
    let cos = 1;
    let sin = 0;
    for (let at = row * bins; at < (row + 1) * bins; at++) {
      const turnedRe = re[at]! * cos - im[at]! * sin;
      im[at] = re[at]! * sin + im[at]! * cos;
      re[at] = turnedRe;
      const nextCos = cos * stepCos - sin * stepSin;
      sin = cos * stepSin + sin * stepCos;
      cos = nextCos;
    }
  });
}

/** The real part of the inner product of two members' segments. */
export function overlap({ bins, re, im }: Segments, a: number, b: number): number {
  let sum = 0;
  for (let bin = 0; bin < bins; bin++)
    sum += re[a * bins + bin]! * re[b * bins + bin]! + im[a * bins + bin]! * im[b * bins + bin]!;
  return sum;
}
