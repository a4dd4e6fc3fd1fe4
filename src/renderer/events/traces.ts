import type { CustomSeriesOption } from 'echarts';
import type { Trace } from '@/api/events/frame';

export type Span = readonly [from: number, to: number];

export const spanOf = ({ first, step, values }: Trace): Span => [first, first + step * (values.length - 1)];

/** The time or frequency of each value. */
export const axisOf = ({ first, step, values }: Trace) =>
  Float64Array.from(values, (_, at) => first + at * step);

/** The least and greatest value within a span. They are infinite where there is none. */
export function extentOf({ first, step, values }: Trace, [from, to]: Span = [-Infinity, Infinity]): Span {
  let [low, high] = [Infinity, -Infinity];
  const end = Math.min(values.length - 1, (to - first) / step);
  for (let at = Math.max(0, Math.ceil((from - first) / step)); at <= end; at++) {
    if (values[at]! < low) low = values[at]!;
    if (values[at]! > high) high = values[at]!;
  }
  return [low, high];
}

/**
 * Visits the points of a line that looks as the whole trace would, `columns` pixels wide: every sample
 * if they are few, and otherwise each column's least and greatest. Gaps are visited as NaN.
 */
export function outline(
  trace: Trace,
  [from, to]: Span,
  columns: number,
  visit: (x: number, y: number) => void,
): void {
  const { first, step, values } = trace;
  const start = Math.max(0, Math.floor((from - first) / step));
  const end = Math.min(values.length, Math.ceil((to - first) / step) + 1);
  const stride = Math.max(1, Math.floor((to - from) / step / columns));
  for (let at = start; at < end; at += stride) {
    let [low, high] = [at, at];
    for (let next = at + 1; next < Math.min(at + stride, end); next++) {
      if (values[next]! < values[low]!) low = next;
      if (values[next]! > values[high]!) high = next;
    }
    visit(first + step * Math.min(low, high), values[Math.min(low, high)]!);
    if (low !== high) visit(first + step * Math.max(low, high), values[Math.max(low, high)]!);
  }
}

/** A spectrum in dB as at most so many means of its power: the eye then sees its shape, and not each bin's noise. */
export function averaged({ first, step, values }: Trace, most: number): Trace {
  const group = Math.max(1, Math.ceil((values.length - 1) / most));
  const means = new Float32Array(Math.floor(values.length / group));
  for (let at = 0; at < means.length; at++) {
    let power = 0;
    for (let bin = at * group; bin < (at + 1) * group; bin++)
      power += Math.exp((values[bin]! * Math.LN10) / 10);
    means[at] = 10 * Math.log10(power / group);
  }
  return { first: first + (step * (group - 1)) / 2, step: step * group, values: means };
}

interface LineStyle {
  readonly name?: string;
  readonly colour: string;
  readonly width?: number;
  readonly opacity?: number;
}

/** A trace as one polyline, which draws many times faster than a line series. Axes need their own limits. */
export function traceSeries(
  trace: Trace,
  { name, colour, width = 1.2, opacity = 1 }: LineStyle,
): CustomSeriesOption {
  return {
    type: 'custom',
    name,
    silent: true,
    clip: true,
    color: colour,
    data: [[trace.first, 0]],
    renderItem({ coordSys }, api) {
      const box = coordSys as unknown as { x: number; width: number };
      const [[x0, y0], [x1, y1]] = [api.coord([trace.first, 0]), api.coord([trace.first + 1, 1])] as [
        [number, number],
        [number, number],
      ];
      const at = (px: number) => trace.first + (px - x0) / (x1 - x0);
      const points: number[][] = [];
      outline(trace, [at(box.x), at(box.x + box.width)], box.width, (x, y) => {
        if (Number.isFinite(y)) points.push([x0 + (x - trace.first) * (x1 - x0), y0 + y * (y1 - y0)]);
      });
      return {
        type: 'polyline',
        shape: { points },
        style: { stroke: colour, lineWidth: width, opacity, fill: 'none', lineJoin: 'bevel' },
      };
    },
  };
}
