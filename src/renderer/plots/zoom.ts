import type { ChartInstance } from './echarts';
import type { Pixel } from './PlotFrame';

/** The part of an axis that is shown, in per cent of the whole. */
type Span = readonly [start: number, end: number];

/** One of ECharts' `dataZoom`s, as it gives them back. */
interface AxisZoom {
  readonly start: number;
  readonly end: number;
  readonly startValue: number;
  readonly endValue: number;
  readonly xAxisIndex?: number | number[];
  readonly yAxisIndex?: number | number[];
}

interface ShownAxis {
  readonly span: Span;
  /** 0 across the screen, 1 down it. */
  readonly along: 0 | 1;
  /** Where the span's ends are drawn. The start is the greater on an axis that runs up or to the left. */
  readonly endsPx: readonly [start: number, end: number];
}

const WHOLE = 100;
const NARROWEST = 1e-6;
/** A key pans by this share of what is shown. */
const PAN_SHARE = 0.2;

function spanFrom(start: number, width: number): Span {
  const inside = Math.max(0, Math.min(WHOLE - width, start));
  return [inside, inside + width];
}

function changeSpans(chart: ChartInstance, change: (axis: ShownAxis) => Span): void {
  const zooms = (chart.getOption().dataZoom ?? []) as AxisZoom[];
  const batch = zooms.map(({ start, end, startValue, endValue, xAxisIndex, yAxisIndex }, dataZoomIndex) => {
    const along = xAxisIndex === undefined ? 1 : 0;
    const axis = { [along ? 'yAxisIndex' : 'xAxisIndex']: [xAxisIndex ?? yAxisIndex].flat()[0] };
    const endsPx = [chart.convertToPixel(axis, startValue), chart.convertToPixel(axis, endValue)] as const;
    const span = change({ span: [start, end], along, endsPx });
    return { dataZoomIndex, start: span[0], end: span[1] };
  });
  if (batch.length > 0) chart.dispatchAction({ type: 'dataZoom', batch });
}

/** Magnifies by a factor, keeping what is drawn at the pixel in its place. */
export function zoomAbout(chart: ChartInstance, pixel: Pixel, factor: number): void {
  changeSpans(chart, ({ span: [start, end], along, endsPx: [from, to] }) => {
    const share = Math.max(0, Math.min(1, (pixel[along] - from) / (to - from) || 0));
    const width = Math.max(NARROWEST, Math.min(WHOLE, (end - start) / factor));
    return spanFrom(start + share * (end - start - width), width);
  });
}

/** Shows more of what lies in a direction of the screen. */
export function pan(chart: ChartInstance, towards: Pixel): void {
  changeSpans(chart, ({ span: [start, end], along, endsPx: [from, to] }) => {
    const width = end - start;
    return spanFrom(start + (to < from ? -1 : 1) * towards[along] * PAN_SHARE * width, width);
  });
}

export function showAll(chart: ChartInstance): void {
  changeSpans(chart, () => [0, WHOLE]);
}
