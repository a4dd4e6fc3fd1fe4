import { useMemo } from 'react';
import { Chart, type ChartOption, usePlotTheme, WITHOUT_END_LABELS } from '../plots';
import { utcText } from './series';

export interface Trace {
  /** With its unit. */
  readonly name: string;
  readonly values: Float64Array;
  readonly axis?: { readonly min: number; readonly max: number; readonly interval: number };
}

interface TimePlotProps {
  readonly label: string;
  /** UTC seconds since MJD 0. */
  readonly time: Float64Array;
  readonly traces: readonly [Trace, Trace];
}

const MARGINS = { left: 56, right: 14, outerBoundsMode: 'none' } as const;

/** Two quantities, one above the other, that zoom together in time. */
export function TimePlot({ label, time, traces }: TimePlotProps) {
  const theme = usePlotTheme();
  const option = useMemo<ChartOption>(() => {
    const minutes = time.map((now) => (now - time[0]!) / 60);
    const span = { type: 'value', min: 0, max: minutes.at(-1) } as const;
    return {
      grid: [
        { ...MARGINS, top: 10, bottom: '58%' },
        { ...MARGINS, top: '48%', bottom: 38 },
      ],
      xAxis: [
        { ...span, axisLabel: { show: false } },
        {
          ...span,
          gridIndex: 1,
          name: `Minutes from ${utcText(time[0])}`,
          axisLabel: { ...WITHOUT_END_LABELS, showMinLabel: true },
        },
      ],
      yAxis: traces.map(({ name, axis }, gridIndex) => ({
        type: 'value',
        gridIndex,
        name,
        nameGap: 40,
        splitNumber: 3,
        scale: true,
        ...axis,
      })),
      dataZoom: [{ type: 'inside', xAxisIndex: [0, 1], filterMode: 'none' }],
      tooltip: {},
      series: traces.map(({ name, values }, at) => ({
        type: 'scatter',
        name,
        xAxisIndex: at,
        yAxisIndex: at,
        large: true,
        symbolSize: time.length > 3000 ? 2 : 3,
        color: theme.series[at],
        data: Array.from(minutes, (minute, sample) => [minute, values[sample]!]),
      })),
    };
  }, [time, traces, theme]);
  return <Chart label={label} option={option} />;
}
