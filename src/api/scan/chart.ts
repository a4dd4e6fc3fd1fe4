// The plots of a scan, as the window and the report both draw them.
import type { EChartsOption, ScatterSeriesOption, SeriesOption } from 'echarts';
import { type ColumnName, COLUMNS, titleWithUnit } from './columns';
import type { Extent } from './table';
import type { HistogramData, PlotData, PlotSpec, Points, ScanSummary, ScatterData } from './types';

export interface ChartColours {
  readonly kept: string;
  readonly ambiguous: string;
  /** For the rows that the filters leave out. */
  readonly rest: string;
}

/** How many rows a marker stands for. Crowds take colours from the upper half of viridis. */
const DENSITIES = [
  { name: 'single', least: 1, colour: null },
  { name: '2–9 results', least: 2, colour: '#1e9c89' },
  { name: '10–99', least: 10, colour: '#5ec962' },
  { name: '100+', least: 100, colour: '#dfe318' },
];

const DATE_LABELS = { year: '{d} {MMM} {yyyy}', month: '{d} {MMM}', day: '{d} {MMM}' };
const MANY_POINTS = 1500;
const MARKERS = {
  type: 'scatter',
  large: true,
  largeThreshold: 200,
  progressive: 0,
  silent: true,
  itemStyle: { opacity: 1 },
} as const;
const LEGEND = { top: 2, selectedMode: false, itemWidth: 8, itemHeight: 8 };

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
  if (type === 'time')
    return { ...common, type: 'time' as const, axisLabel: { ...axisLabel, formatter: DATE_LABELS } };
  const formatter = (value: number) => String(Number(value.toPrecision(12)));
  if (!logarithmic) return { ...common, type: 'value' as const, axisLabel: { ...axisLabel, formatter } };
  // Ticks fall on powers of ten, so the ends are labelled where there may be none between them.
  const isNarrow = max / min < 100;
  const ends = { showMinLabel: isNarrow, showMaxLabel: isNarrow };
  const rounded = (value: number) => String(Number(value.toPrecision(2)));
  return { ...common, type: 'log' as const, axisLabel: { ...axisLabel, ...ends, formatter: rounded } };
}

type Option = EChartsOption & { series: SeriesOption[] };

export function chartOption(data: PlotData, colours: ChartColours): Option {
  return data.y === null ? histogramOption(data, colours) : scatterOption(data, colours);
}

function histogramOption(data: HistogramData, colours: ChartColours): Option {
  const { x, xExtent, edges, kept, ambiguous, rest } = data;
  const place = (edge: number) => edges[edge]! * axisScale(x);
  // One outline, not bars: it suits any axis, and has no seams.
  const outline = (counts: Uint32Array, fill: string, name?: string): SeriesOption => {
    const tops = Array.from(counts).flatMap((count, bin) =>
      [bin, bin + 1].map((edge) => [place(edge), count]),
    );
    const corners = [[place(0), 0], ...tops, [place(counts.length), 0]];
    return {
      type: 'custom',
      name,
      color: fill,
      silent: true,
      data: [[place(0), Math.max(...counts)]],
      renderItem: (_, axes) => ({
        type: 'polygon',
        shape: { points: corners.map((corner) => axes.coord(corner)) },
        style: { fill },
      }),
    };
  };
  const selected = kept.map((count, bin) => count + ambiguous[bin]!);
  const all = rest.map((count, bin) => count + selected[bin]!);
  const hasAmbiguous = ambiguous.some(Boolean);
  return {
    ...(hasAmbiguous && { grid: { top: 24 }, legend: LEGEND }),
    xAxis: axisOf(x, xExtent),
    yAxis: {
      type: 'value',
      name: 'Results',
      nameLocation: 'middle',
      nameGap: 40,
      splitNumber: 3,
      minInterval: 1,
      min: 0,
    },
    series: [
      outline(all, colours.rest),
      ...(hasAmbiguous ? [outline(selected, colours.ambiguous, 'ambiguous')] : []),
      outline(kept, colours.kept),
    ],
  };
}

function scatterOption(data: ScatterData, colours: ChartColours): Option {
  const { x, xExtent, y, yExtent, kept, ambiguous, rest } = data;
  const size = kept.rows.length + ambiguous.rows.length + rest.rows.length > MANY_POINTS ? 3.5 : 5;
  function markers(points: Points, look: ScatterSeriesOption, least = 1, next = Infinity): SeriesOption[] {
    const spots: number[][] = [];
    points.counts.forEach((count, at) => {
      if (count >= least && count < next)
        spots.push([points.x[at]! * axisScale(x), points.y[at]! * axisScale(y)]);
    });
    return spots.length > 0 ? [{ ...MARKERS, symbolSize: size, data: spots, ...look }] : [];
  }
  const levels = DENSITIES.flatMap(({ name, least, colour }, at) =>
    markers(kept, { name, color: colour ?? colours.kept }, least, DENSITIES[at + 1]?.least),
  );
  const others = [
    ...markers(rest, { name: 'left out', color: colours.rest }),
    ...markers(ambiguous, {
      name: 'ambiguous',
      color: colours.ambiguous,
      symbol: 'triangle',
      symbolSize: size + 2,
    }),
  ];
  return {
    grid: { top: 24 },
    legend: { ...LEGEND, show: others.length > 0 || kept.counts.some((count) => count > 1) },
    xAxis: axisOf(x, xExtent),
    yAxis: { ...axisOf(y, yExtent), nameGap: 36, inverse: y === 'theta' || y === 'sourceTheta' },
    series: [...others, ...levels],
  };
}
