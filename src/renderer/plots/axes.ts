import type { Size } from '../ui/useSize';
import type { ChartOption } from './echarts';

type Range = readonly [number, number];

/** The wheel zooms and a drag pans, along x or along both axes. */
export const ZOOM_X = [
  { type: 'inside', xAxisIndex: 0, filterMode: 'none' },
] satisfies ChartOption['dataZoom'];
export const ZOOM_XY = [
  ...ZOOM_X,
  { type: 'inside', yAxisIndex: 0, filterMode: 'none' },
] satisfies ChartOption['dataZoom'];

/** For an axis whose ends are not round numbers. */
export const WITHOUT_END_LABELS = { showMinLabel: false, showMaxLabel: false } as const;

/** A grid and axes that hold both ranges at one scale, as a map of an array needs. */
export function equalAxes(size: Size, x: { name: string; range: Range }, y: { name: string; range: Range }) {
  const grid = { left: 52, right: 14, top: 14, bottom: 38, outerBoundsMode: 'none' as const };
  const widthPx = Math.max(1, size.width - grid.left - grid.right);
  const heightPx = Math.max(1, size.height - grid.top - grid.bottom);
  const unitsPerPx =
    1.15 * Math.max((x.range[1] - x.range[0]) / widthPx, (y.range[1] - y.range[0]) / heightPx) ||
    1 / heightPx;
  const axis = ({ name, range: [low, high] }: typeof x, lengthPx: number) => ({
    type: 'value' as const,
    name,
    min: (low + high - unitsPerPx * lengthPx) / 2,
    max: (low + high + unitsPerPx * lengthPx) / 2,
    splitNumber: Math.max(2, Math.round(lengthPx / 70)),
    axisLabel: WITHOUT_END_LABELS,
  });
  return { grid, xAxis: axis(x, widthPx), yAxis: { ...axis(y, heightPx), nameGap: 36 } };
}
