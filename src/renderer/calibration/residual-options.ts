import type { ScatterSeriesOption } from 'echarts';
import type { Histogram, PairDelays, PulseReport } from '@/api/calibration/report';
import { type ChartOption, type PlotTheme, WITHOUT_END_LABELS, ZOOM_X, ZOOM_XY } from '../plots';
import { significant } from '../ui';
import { colourOf, type Moment, MOMENT_NAMES, MOMENTS } from './axes';

type Sample = PairDelays['sample'];
type PointOf = (row: number, moment: Moment) => [x: number, y: number];

const REJECTED = 'Rejected';
const MANY_POINTS = 1500;

/** Before and after for the pairs that were used; and, hidden until asked for, the rejected ones after. */
function clouds(sample: Sample, theme: PlotTheme, pointOf: PointOf): ScatterSeriesOption[] {
  const rowsWhere = (isUsed: number) =>
    [...sample.isUsed.keys()].filter((row) => sample.isUsed[row] === isUsed);
  const isMany = sample.isUsed.length > MANY_POINTS;
  const cloud = (name: string, color: string, rows: number[], moment: Moment): ScatterSeriesOption => ({
    type: 'scatter',
    name,
    color,
    large: isMany,
    progressive: 0,
    symbolSize: isMany ? 2 : 6,
    itemStyle: { opacity: isMany ? 0.55 : 0.8 },
    data: rows.map((row) => pointOf(row, moment)),
  });
  const rejected = rowsWhere(0);
  return [
    ...MOMENTS.map((moment) => cloud(MOMENT_NAMES[moment], colourOf(theme, moment), rowsWhere(1), moment)),
    ...(rejected.length > 0 ? [cloud(REJECTED, theme.danger, rejected, 'after')] : []),
  ];
}

const residualOf = (sample: Sample, row: number, moment: Moment) =>
  sample.measuredNs[row]! - sample.expectedNs[moment][row]!;

export function measuredOption({ sample }: PairDelays, theme: PlotTheme): ChartOption {
  return {
    legend: { selected: { [REJECTED]: false } },
    tooltip: {},
    dataZoom: ZOOM_XY,
    xAxis: { name: 'Expected delay (ns)', scale: true },
    yAxis: { name: 'Measured delay (ns)', scale: true, nameGap: 38 },
    series: clouds(sample, theme, (row, moment) => [
      sample.expectedNs[moment][row]!,
      sample.measuredNs[row]!,
    ]),
  };
}

export type Angle = 'phiDeg' | 'thetaDeg';

export function directionOption(
  { sample }: PairDelays,
  pulses: readonly PulseReport[],
  angle: Angle,
  theme: PlotTheme,
): ChartOption {
  return {
    legend: { selected: { [REJECTED]: false } },
    tooltip: {},
    dataZoom: ZOOM_XY,
    xAxis:
      angle === 'phiDeg'
        ? { name: 'Source azimuth φ (°)', min: 0, max: 360, interval: 45 }
        : { name: 'Source zenith angle θ (°)', scale: true },
    yAxis: { name: 'Measured − expected (ns)', nameGap: 38 },
    series: clouds(sample, theme, (row, moment) => [
      pulses[sample.pulse[row]!]![angle],
      residualOf(sample, row, moment),
    ]),
  };
}

export const binCentresOf = ({ firstNs, widthNs, counts }: Histogram): Float64Array =>
  counts.map((_, bin) => firstNs + (bin + 0.5) * widthNs);

/** Before and after share their axis, so that an improvement shows as a narrower peak. */
export function histogramOption({ histograms }: PairDelays, moment: Moment, theme: PlotTheme): ChartOption {
  const histogram = histograms[moment];
  const firstNs = Math.min(histograms.before.firstNs, histograms.after.firstNs);
  const color = colourOf(theme, moment);
  return {
    tooltip: { trigger: 'axis' },
    dataZoom: ZOOM_X,
    xAxis: {
      name: 'Measured − expected (ns)',
      min: firstNs,
      max: -firstNs,
      splitNumber: 4,
      axisLabel: WITHOUT_END_LABELS,
    },
    yAxis: { name: `Pairs per ${significant(histogram.widthNs, 2)} ns`, nameGap: 40, minInterval: 1 },
    series: [
      {
        type: 'line',
        name: 'Pairs',
        step: 'middle',
        color,
        areaStyle: { opacity: 0.3 },
        data: Array.from(binCentresOf(histogram), (ns, bin) => [ns, histogram.counts[bin]]),
      },
    ],
  };
}
