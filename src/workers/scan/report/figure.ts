import { CustomChart, ScatterChart } from 'echarts/charts';
import { GridComponent, LegendComponent } from 'echarts/components';
import { init, use as register } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { chartOption } from '@/api/scan/chart';
import type { PlotData } from '@/api/scan/types';
import { Markup } from './html';

register([CustomChart, ScatterChart, GridComponent, LegendComponent, SVGRenderer]);

const COLOURS = { kept: '#1763cf', ambiguous: '#c77700', rest: '#c9d0da' };
const AXIS = {
  nameGap: 26,
  axisLine: { show: true, onZero: false },
  splitLine: { lineStyle: { color: '#e9ecf1' } },
};
const THEME = {
  grid: { left: 60, right: 16, top: 16, bottom: 44 },
  valueAxis: AXIS,
  logAxis: AXIS,
  timeAxis: AXIS,
};

/** A plot as SVG. It holds numbers and our own titles, and no text from the data. */
export function figure(data: PlotData): Markup {
  const size = data.y ? { width: 540, height: 340 } : { width: 355, height: 240 };
  const chart = init(null, THEME, { renderer: 'svg', ssr: true, ...size });
  try {
    chart.setOption({ animation: false, useUTC: true, ...chartOption(data, COLOURS) });
    return new Markup(chart.renderToSVGString());
  } finally {
    chart.dispose();
  }
}
