import type { CustomSeriesOption, ScatterSeriesOption, SeriesOption } from 'echarts';
import type { ChannelReport } from '@/api/calibration/report';
import { AXES, type Axis, isCalibrated } from '@/api/calibration/types';
import { DISPLAY } from '@/api/calibration/words';
import { differenceDeg, directionOf, RAD_PER_DEG } from '@/science/geometry/vectors';
import type { ChartOption, PlotTheme } from '../plots';
import { significant, type Size } from '../ui';
import { colourOf, fittedAxes, MOMENT_NAMES, SYMBOLS } from './axes';

export type Scale = 'change' | 'value';

interface Reading {
  readonly before: number;
  readonly after: number;
  readonly error: number;
}

const VALUE_UNITS = { rho: 'm', phi: '°', z: 'm', delay: 'ns' };

function readingOf(channel: ChannelReport, axis: Axis, scale: Scale): Reading {
  const { position, surveyPosition, change, changeError } = channel;
  const error = changeError[axis];
  if (scale === 'change')
    return { before: 0, after: change[axis] * DISPLAY[axis].factor, error: error * DISPLAY[axis].factor };
  if (axis === 'delay') return { before: channel.surveyDelay, after: channel.delay, error };
  if (axis === 'z') return { before: surveyPosition[2], after: position[2], error };
  const rhoM = Math.hypot(position[0], position[1]);
  if (axis === 'rho') return { before: Math.hypot(surveyPosition[0], surveyPosition[1]), after: rhoM, error };
  const before = directionOf(surveyPosition).phiDeg;
  return {
    before,
    after: before + differenceDeg(directionOf(position).phiDeg, before),
    error: error / rhoM / RAD_PER_DEG,
  };
}

function errorBars(bars: number[][], axisIndex: number, stroke: string): CustomSeriesOption {
  return {
    type: 'custom',
    xAxisIndex: axisIndex,
    yAxisIndex: axisIndex,
    name: MOMENT_NAMES.after,
    color: stroke,
    silent: true,
    clip: true,
    tooltip: { show: false },
    encode: { x: 0, y: [1, 2] },
    data: bars,
    renderItem(_, api) {
      const [x1, y1] = api.coord([api.value(0), api.value(1)]) as [number, number];
      const y2 = api.coord([api.value(0), api.value(2)])[1]!;
      return { type: 'line', shape: { x1, y1, x2: x1, y2 }, style: { stroke, lineWidth: 1.4 } };
    },
  };
}

interface Scene {
  readonly channels: readonly ChannelReport[];
  readonly picked: ChannelReport | undefined;
  readonly scale: Scale;
  readonly theme: PlotTheme;
}

function seriesOf({ channels, picked, scale, theme }: Scene, axis: Axis, axisIndex: number): SeriesOption[] {
  const points = channels.map((channel, at) => ({ at, channel, ...readingOf(channel, axis, scale) }));
  const fitted = points.filter(({ channel }) => isCalibrated({ verdict: channel.status }));
  const open = fitted.filter(({ channel }) => channel.undetermined.includes(axis));
  const known = fitted.filter((point) => !open.includes(point));
  const dots: ScatterSeriesOption = {
    type: 'scatter',
    xAxisIndex: axisIndex,
    yAxisIndex: axisIndex,
    symbolSize: channels.length > 40 ? 4 : 7,
    itemStyle: { opacity: 0.9 },
  };
  const after = (own: typeof points) => own.map(({ at, after: value, error }) => [at, value, error]);
  const bars = known
    .filter(({ error }) => error > 0)
    .map(({ at, after: value, error }) => [at, value - error, value + error]);
  const mark = picked ? [{ xAxis: channels.indexOf(picked) }] : [];
  const surveyed: ScatterSeriesOption = {
    ...dots,
    name: MOMENT_NAMES.before,
    color: colourOf(theme, 'before'),
    itemStyle: { color: 'transparent', borderColor: colourOf(theme, 'before'), borderWidth: 1 },
    data: points.map(({ at, before }) => [at, before]),
    markLine: {
      silent: true,
      symbol: 'none',
      label: { show: false },
      lineStyle: { color: theme.highlight, type: 'solid' },
      data: mark,
    },
  };
  return [
    surveyed,
    {
      ...dots,
      name: MOMENT_NAMES.after,
      color: colourOf(theme, 'after'),
      z: 4,
      data: after(known),
    },
    errorBars(bars, axisIndex, colourOf(theme, 'after')),
    ...(open.length > 0
      ? [
          {
            ...dots,
            name: 'Not fixed by the data',
            color: theme.warning,
            symbol: 'diamond',
            data: after(open),
          },
        ]
      : []),
  ];
}

const MARGINS = { left: 62, right: 14, top: 24, bottom: 26, between: 14 };

/** A row for each of rho, phi, z and delay that was fitted, against the channels. */
export function correctionsOption(scene: Scene, size: Size): ChartOption {
  const fitted = fittedAxes(scene.channels);
  const axes = fitted.length > 0 ? fitted : AXES;
  const { left, right, top, bottom, between } = MARGINS;
  const height = (size.height - top - bottom + between) / axes.length - between;
  const labels = scene.channels.map(({ channel }) => channel);
  const titleOf = (axis: Axis) =>
    scene.scale === 'change'
      ? `Δ${SYMBOLS[axis]} (${DISPLAY[axis].unit})`
      : `${SYMBOLS[axis]} (${VALUE_UNITS[axis]})`;
  return {
    legend: {},
    tooltip: {
      formatter(point) {
        const { value, seriesName = '' } = point as { value: number[]; seriesName?: string };
        const error = value[2]! > 0 ? ` ± ${significant(value[2], 2)}` : '';
        return `${labels[value[0]!]!}\n${seriesName}: ${significant(value[1], 6)}${error}`;
      },
    },
    grid: axes.map((_, row) => ({
      left,
      right,
      top: top + row * (height + between),
      height,
      outerBoundsMode: 'none',
    })),
    xAxis: axes.map((_, row) => ({
      type: 'category',
      gridIndex: row,
      data: labels,
      axisTick: { alignWithLabel: true },
      axisLabel: { show: row === axes.length - 1 },
    })),
    yAxis: axes.map((axis, row) => ({
      gridIndex: row,
      name: titleOf(axis),
      nameGap: 44,
      scale: true,
      splitNumber: 3,
    })),
    dataZoom: [{ type: 'inside', xAxisIndex: [...axes.keys()], filterMode: 'none' }],
    series: axes.flatMap((axis, row) => seriesOf(scene, axis, row)),
  };
}
