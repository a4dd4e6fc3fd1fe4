import type { EChartsOption } from 'echarts';
import { BarChart, CustomChart, LineChart, ScatterChart } from 'echarts/charts';
import {
  BrushComponent,
  DataZoomInsideComponent,
  GraphicComponent,
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  PolarComponent,
  TitleComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
} from 'echarts/components';
import { type EChartsType, init, setPlatformAPI, use as register } from 'echarts/core';
import { LabelLayout } from 'echarts/features';
import { CanvasRenderer, SVGRenderer } from 'echarts/renderers';
import { significant } from '../ui/format';
import type { Size } from '../ui/useSize';
import { measureText } from './measure-text';
import type { PlotTheme } from './theme';

register([
  BarChart,
  CustomChart,
  LineChart,
  ScatterChart,
  BrushComponent,
  DataZoomInsideComponent,
  GraphicComponent,
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  PolarComponent,
  TitleComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
  LabelLayout,
  CanvasRenderer,
  SVGRenderer,
]);

setPlatformAPI({ measureText });

export type ChartOption = EChartsOption;
export type ChartInstance = EChartsType;

function chartTheme({ text, muted, grid, axis, raised, series, font }: PlotTheme) {
  const anyAxis = {
    axisLine: { show: true, onZero: false, lineStyle: { color: axis } },
    axisTick: { show: true, length: 4, lineStyle: { color: axis } },
    axisLabel: { color: muted, fontSize: 10.5, margin: 6, hideOverlap: true },
    splitLine: { lineStyle: { color: grid } },
    nameLocation: 'middle',
    nameGap: 22,
    nameTextStyle: { color: muted, fontSize: 11 },
  };
  return {
    color: series,
    backgroundColor: 'transparent',
    // ECharts takes a line's height from the width of a Chinese glyph, which a machine may lack.
    textStyle: { fontFamily: font, fontSize: 11, lineHeight: 13, color: text },
    title: { textStyle: { color: text, fontSize: 11.5, fontWeight: 600 } },
    grid: { left: 52, right: 14, top: 14, bottom: 38 },
    legend: {
      top: 2,
      right: 10,
      left: 'auto',
      bottom: 'auto',
      itemWidth: 12,
      itemHeight: 8,
      inactiveColor: axis,
      textStyle: { color: muted, fontSize: 11 },
    },
    tooltip: {
      backgroundColor: raised,
      borderColor: axis,
      padding: [5, 8],
      textStyle: { color: text, fontSize: 11.5, lineHeight: 16, fontFamily: font },
      axisPointer: { lineStyle: { color: muted }, crossStyle: { color: muted } },
    },
    visualMap: { textStyle: { color: muted } },
    line: { showSymbol: false, lineStyle: { width: 1.4 } },
    scatter: { symbolSize: 6 },
    valueAxis: {
      ...anyAxis,
      axisLabel: { ...anyAxis.axisLabel, formatter: (value: number) => significant(value, 12) },
    },
    logAxis: anyAxis,
    timeAxis: anyAxis,
    categoryAxis: anyAxis,
  };
}

/** A mark is hit from half this far, so that none is missed between two steps of the keyboard's cursor. */
const POINTER = { useCoarsePointer: true, pointerSize: 20 };

export function createChart(
  element: HTMLElement | null,
  theme: PlotTheme,
  settings?: Parameters<typeof init>[2],
): ChartInstance {
  return init(element, chartTheme(theme), { ...POINTER, ...settings });
}

function formatValue(value: unknown): string {
  if (Array.isArray(value)) return value.map(formatValue).join(', ');
  return typeof value === 'string' ? value : significant(Number(value), Number.isInteger(value) ? 15 : 5);
}

const UNDER_LEGEND_PX = 24;
const PX_PER_TICK = 55;

/** Tooltips are drawn on the canvas and never as HTML, so a dataset's text cannot become markup. */
export function withHouseRules(option: ChartOption, { height }: Size): ChartOption {
  const { tooltip = [], legend, grid = {}, yAxis } = option;
  const ruled: ChartOption = { animation: false, useUTC: true, ...option };
  ruled.tooltip = [tooltip]
    .flat()
    .map((given) => ({ valueFormatter: formatValue, ...given, renderMode: 'richText', confine: true }));
  if (!yAxis || Array.isArray(yAxis) || Array.isArray(grid)) return ruled;
  if (legend) ruled.grid = { top: UNDER_LEGEND_PX, ...grid };
  ruled.yAxis = { splitNumber: Math.max(2, Math.min(6, Math.floor(height / PX_PER_TICK))), ...yAxis };
  return ruled;
}
