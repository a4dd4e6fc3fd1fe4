// The plots of a scan, as the window and the report both draw them.
import type { EChartsOption, SeriesOption } from 'echarts';
import { type ColumnName, COLUMNS, titleWithUnit } from './columns';
import type { Extent } from './table';
import type { PlotData, PlotSpec, Points, ScanSummary } from './types';

export interface ChartColours {
  readonly kept: string;
  /** For the rows that the filters leave out. */
  readonly rest: string;
  /** From sparse to dense, one for each of `DENSITIES`. */
  readonly densities: readonly string[];
}

/** How many rows a marker stands for, and its place on the viridis scale. */
export const DENSITIES = [
  { name: '1', least: 1, shade: 0.33 },
  { name: '2–9', least: 2, shade: 0.55 },
  { name: '10–99', least: 10, shade: 0.75 },
  { name: '100+', least: 100, shade: 0.95 },
] as const;

const MANY_POINTS = 1500;

/** Two scatter plots and three histograms, of the most telling columns that the scan has. */
export function defaultPlots({ columns }: Pick<ScanSummary, 'columns'>): PlotSpec[] {
  const first = (...names: ColumnName[]) => names.find((name) => columns[name]) ?? 'event';
  return [
    { x: 'phi', y: 'theta' },
    { x: first('time'), y: first('bearing', 'phi', 'peak') },
    { x: 'peak' },
    { x: first('snr', 'sum') },
    { x: first('residual', 'phiError', 'theta') },
  ];
}

export function plotTitle({ x, y }: PlotSpec): string {
  if (x === 'phi' && y === 'theta') return 'Direction';
  return y
    ? `${COLUMNS[y].title} by ${COLUMNS[x].title.replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase())}`
    : COLUMNS[x].title;
}

/** Time axes count milliseconds. */
export const axisScale = (name: ColumnName): number => (COLUMNS[name].type === 'time' ? 1000 : 1);

function axisOf(name: ColumnName, [min, max]: Extent) {
  const { type, logarithmic } = COLUMNS[name];
  const common = {
    name: titleWithUnit(name),
    nameLocation: 'middle' as const,
    min: min * axisScale(name),
    max: max * axisScale(name),
    splitNumber: 4,
  };
  const axisLabel = { showMinLabel: false, showMaxLabel: false, hideOverlap: true };
  if (type === 'time') return { ...common, type: 'time' as const, axisLabel };
  const formatter = (value: number) => String(Number(value.toPrecision(12)));
  if (!logarithmic) return { ...common, type: 'value' as const, axisLabel: { ...axisLabel, formatter } };
  // Ticks fall on powers of ten, so the ends are labelled where there may be none between them.
  const isNarrow = max / min < 100;
  const ends = { showMinLabel: isNarrow, showMaxLabel: isNarrow };
  const rounded = (value: number) => String(Number(value.toPrecision(2)));
  return { ...common, type: 'log' as const, axisLabel: { ...axisLabel, ...ends, formatter: rounded } };
}

export function chartOption(
  data: PlotData,
  colours: ChartColours,
): EChartsOption & { series: SeriesOption[] } {
  const xAxis = axisOf(data.x, data.xExtent);
  if (data.y === null) {
    const outline = (counts: Uint32Array, color: string): SeriesOption => ({
      type: 'line',
      step: 'end',
      color,
      silent: true,
      showSymbol: false,
      lineStyle: { width: 0 },
      areaStyle: { opacity: 1 },
      data: Array.from(data.edges, (edge, bin) => [edge * axisScale(data.x), counts[bin] ?? 0]),
    });
    const all = data.rest.map((count, bin) => count + data.kept[bin]!);
    return {
      xAxis,
      yAxis: {
        type: 'value',
        name: 'Results',
        nameLocation: 'middle',
        nameGap: 40,
        splitNumber: 3,
        minInterval: 1,
      },
      series: [outline(all, colours.rest), outline(data.kept, colours.kept)],
    };
  }
  const { x, y, kept, rest } = data;
  const symbolSize = kept.rows.length + rest.rows.length > MANY_POINTS ? 3.5 : 5;
  const markers = (name: string, color: string, points: Points, [least, next] = [1, Infinity]) => {
    const pairs: number[][] = [];
    points.counts.forEach((count, at) => {
      if (count >= least && count < next)
        pairs.push([points.x[at]! * axisScale(x), points.y[at]! * axisScale(y)]);
    });
    const look = { name, color, symbolSize, itemStyle: { opacity: 1 }, silent: true, data: pairs };
    const series: SeriesOption = {
      type: 'scatter',
      large: true,
      largeThreshold: 200,
      progressive: 0,
      ...look,
    };
    return pairs.length > 0 ? [series] : [];
  };
  const levels = DENSITIES.flatMap(({ name, least }, at) =>
    markers(name, colours.densities[at]!, kept, [least, DENSITIES[at + 1]?.least ?? Infinity]),
  );
  return {
    grid: { top: 24 },
    legend: { top: 2, selectedMode: false, itemWidth: 8, itemHeight: 8 },
    xAxis,
    yAxis: { ...axisOf(y, data.yExtent), nameGap: 36, inverse: y === 'theta' || y === 'sourceTheta' },
    series: [...markers('left out', colours.rest, rest), ...levels],
  };
}
