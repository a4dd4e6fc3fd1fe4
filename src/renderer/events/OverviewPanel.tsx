import { useMemo } from 'react';
import type { Scatter } from '@/api/events/frame';
import type { EventHeader } from '@/api/events/types';
import { apparentDirection } from '@/science/geometry/vectors';
import { type ChartOption, type PlotTheme, usePlotTheme, WITHOUT_END_LABELS } from '../plots';
import { Panel, Select } from '../ui';
import { useViewState } from '../workspace';
import { MarkedChart } from './MarkedChart';
import type { Span } from './traces';
import type { EventListState } from './useEventList';

const PLOTS = [
  { value: 'sources', label: 'Sources' },
  { value: 'timing', label: 'Timing' },
] as const;

function overviewOption(plot: 'sources' | 'timing', scatter: Scatter, theme: PlotTheme): ChartOption {
  const xScale = plot === 'timing' ? 1000 : 1;
  const series = (points: Float64Array, color: string) => ({
    type: 'scatter' as const,
    silent: true,
    large: true,
    symbolSize: 4,
    itemStyle: { color },
    data: Array.from({ length: points.length / 2 }, (_, at) => [
      xScale * points[2 * at]!,
      points[2 * at + 1]!,
    ]),
  });
  const axes: ChartOption =
    plot === 'timing'
      ? {
          xAxis: {
            type: 'time',
            name: 'UTC',
            splitNumber: 2,
            boundaryGap: ['3%', '3%'],
            axisLabel: {
              formatter: {
                year: '{d} {MMM}',
                month: '{d} {MMM}',
                day: '{d} {MMM}',
                hour: '{HH}:{mm}',
                minute: '{HH}:{mm}',
                second: '{HH}:{mm}:{ss}',
              },
              hideOverlap: true,
            },
          },
          yAxis: {
            name: 'Subsecond (s)',
            nameGap: 26,
            min: -0.05,
            max: 1.05,
            splitNumber: 2,
            axisLabel: WITHOUT_END_LABELS,
          },
        }
      : {
          xAxis: { name: 'Known φ (°)', min: 0, max: 360, interval: 90 },
          yAxis: { name: 'Known θ (°)', nameGap: 28, inverse: true, scale: true, splitNumber: 3 },
        };
  return {
    ...axes,
    grid: { left: 46, right: 14, top: 10, bottom: 38, outerBoundsMode: 'none' },
    series: [series(scatter.others, theme.axis), series(scatter.selected, theme.accent)],
  };
}

/** All the events as points. A box dragged on it narrows the list. */
export function OverviewPanel({
  events,
  header,
}: {
  readonly events: EventListState;
  readonly header: EventHeader | undefined;
}) {
  const { list, filter, setFilter } = events;
  const theme = usePlotTheme();
  const [wanted, setWanted] = useViewState<'sources' | 'timing'>('overview', 'sources');
  const choices = PLOTS.filter(({ value }) => list.data?.[value]);
  const plot = (choices.find(({ value }) => value === wanted) ?? choices[0])?.value ?? wanted;
  const scatter = list.data?.[plot];
  const option = useMemo(() => scatter && overviewOption(plot, scatter, theme), [plot, scatter, theme]);

  function narrow(x: Span, y: Span) {
    if (plot === 'sources') {
      setFilter({ ...filter, sourceBox: { phi: x, theta: y } });
      return;
    }
    const fraction = (end: number) => Math.min(Math.max(Number(end.toFixed(3)), 0), 1);
    const time = [Math.floor(x[0]) / 1000, Math.ceil(x[1]) / 1000] as const;
    setFilter({ ...filter, time, subsecond: [fraction(y[0]), fraction(y[1])] });
  }

  const time = header?.time ?? NaN;
  const source = header?.source && apparentDirection(header.source, [0, 0, 0]);
  const [x, y] =
    plot === 'timing' ? [1000 * time, time - Math.floor(time)] : [source?.phiDeg, source?.thetaDeg ?? null];
  const actions = choices.length > 1 && (
    <Select label="Overview plot" choices={choices} value={plot} onChange={setWanted} width={80} />
  );
  return (
    <Panel area="overview" title="Overview" actions={actions}>
      {option && (
        <MarkedChart label="Events: drag a box to select" option={option} onBrush={narrow} x={x} y={y} />
      )}
    </Panel>
  );
}
