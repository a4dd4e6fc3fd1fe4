import { useCallback } from 'react';
import type { Channel, Vector } from '@/api/events/types';
import { add, scale, unitVector } from '@/science/geometry/vectors';
import { Chart, type ChartOption, equalAxes, type PlotTheme, usePlotTheme, ZOOM_XY } from '../plots';
import { fixed, type Size } from '../ui';

export interface Marked {
  readonly name: string;
  readonly colour: (theme: PlotTheme) => string;
  readonly channels: readonly Channel[];
}

interface ArrayPictureProps {
  readonly view: 'above' | 'side';
  /** Later groups are drawn over earlier ones. */
  readonly groups: readonly Marked[];
  readonly onPick?: (channel: Channel) => void;
}

/** The length of a boresight's stroke, as a share of the array's size. */
const BORESIGHT_SHARE = 0.05;
const LEGEND_PX = 16;

function pictureOption({ view, groups }: ArrayPictureProps, size: Size, theme: PlotTheme): ChartOption {
  const channels = groups.flatMap((group) => group.channels);
  const up = view === 'above' ? 1 : 2;
  const rangeOf = (axis: 0 | 1 | 2) => {
    const values = channels.map(({ positionM }) => positionM[axis]);
    return [Math.min(...values), Math.max(...values)] as const;
  };
  const lengthM =
    BORESIGHT_SHARE * Math.max(...([0, 1, 2] as const).map((axis) => rangeOf(axis)[1] - rangeOf(axis)[0]));
  const flat = (position: Vector) => [position[0], position[up]];
  const strokes = channels.flatMap(({ positionM, azimuthDeg, elevationDeg }) => {
    if (azimuthDeg === null) return [];
    const boresight = unitVector({ phiDeg: azimuthDeg, thetaDeg: 90 - (elevationDeg ?? 0) });
    return [flat(positionM), flat(add(positionM, scale(boresight, lengthM))), [NaN, NaN]];
  });
  const shown = groups.filter((group) => group.channels.length > 0);
  const tip = ({ label, positionM, delayNs }: Channel) =>
    `${label}\n${positionM.map((metres) => fixed(metres, 3)).join(', ')} m\nCable ${fixed(delayNs, 2)} ns`;
  const legendPx = shown.length > 1 ? LEGEND_PX : 0;
  const axes = equalAxes(
    { ...size, height: size.height - legendPx },
    { name: 'x (m)', range: rangeOf(0) },
    { name: `${view === 'above' ? 'y' : 'z'} (m)`, range: rangeOf(up) },
  );
  return {
    ...axes,
    grid: { ...axes.grid, top: axes.grid.top + legendPx },
    dataZoom: ZOOM_XY,
    tooltip: { trigger: 'item', formatter: '{b}' },
    legend: { show: shown.length > 1, data: shown.map(({ name }) => name) },
    series: [
      {
        type: 'line',
        data: strokes,
        silent: true,
        showSymbol: false,
        lineStyle: { color: theme.muted, width: 1 },
      },
      ...groups.map(({ name, colour, channels: members }) => ({
        type: 'scatter' as const,
        name,
        symbolSize: 7,
        itemStyle: { color: colour(theme), opacity: 1 },
        data: members.map((channel) => ({ name: tip(channel), value: flat(channel.positionM) })),
      })),
    ],
  };
}

/** The phase centres to scale, each with a stroke along its boresight. */
export function ArrayPicture({ view, groups, onPick }: ArrayPictureProps) {
  const theme = usePlotTheme();
  const option = useCallback(
    (size: Size) => pictureOption({ view, groups }, size, theme),
    [view, groups, theme],
  );
  return (
    <Chart
      label={view === 'above' ? 'The array from above' : 'The array from the side'}
      option={option}
      onClick={({ seriesIndex = 0, dataIndex }) => {
        const channel = groups[seriesIndex - 1]?.channels[dataIndex];
        if (channel) onPick?.(channel);
      }}
    />
  );
}
