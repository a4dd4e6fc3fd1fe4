import type { CustomSeriesOption } from 'echarts';
import type { ChannelReport } from '@/api/calibration/report';
import { isCalibrated } from '@/api/calibration/types';
import type { Vector } from '@/api/events/types';
import { norm, subtract } from '@/science/geometry/vectors';
import { type ChartOption, equalAxes, type PlotTheme, ZOOM_XY } from '../plots';
import { fixed, type Size } from '../ui';
import { colourOf } from './axes';

/** The two axes of a view, as indices of x, y and z. */
export const PLANES = { top: [0, 1], front: [0, 2], side: [1, 2] } as const;
export type Plane = keyof typeof PLANES;

const movedM = ({ position, surveyPosition }: ChannelReport) => subtract(position, surveyPosition);
const isMeasured = ({ undetermined }: ChannelReport) => undetermined.every((axis) => axis === 'delay');

/** The longest arrow spans up to this share of the array. */
const ARROW_SHARE = 0.14;

/** A round factor: 1, 2 or 5 times a power of ten. */
export function magnificationOf(channels: readonly ChannelReport[], plane: Plane): number {
  const spanOf = (axis: number) => {
    const values = channels.map(({ surveyPosition }) => surveyPosition[axis]!);
    return Math.max(...values) - Math.min(...values);
  };
  const longestM = Math.max(
    ...channels.map((channel) => Math.hypot(...PLANES[plane].map((axis) => movedM(channel)[axis]))),
  );
  const most = (ARROW_SHARE * Math.max(...PLANES[plane].map(spanOf))) / longestM;
  if (!(most > 1 && Number.isFinite(most))) return 1;
  const power = 10 ** Math.floor(Math.log10(most));
  return power * [5, 2, 1].find((step) => step * power <= most)!;
}

const HEAD = { lengthPx: 5, spreadRad: 0.5 };

function arrows(ends: number[][], colours: readonly string[]): CustomSeriesOption {
  return {
    type: 'custom',
    silent: true,
    clip: true,
    z: 3,
    encode: { x: [0, 2], y: [1, 3] },
    data: ends,
    renderItem({ dataIndex }, api) {
      const [from, to] = [0, 2].map((at) => api.coord([api.value(at), api.value(at + 1)])) as [
        [number, number],
        [number, number],
      ];
      const angleRad = Math.atan2(to[1] - from[1], to[0] - from[0]);
      const lengthPx = Math.min(HEAD.lengthPx, Math.hypot(to[0] - from[0], to[1] - from[1]) / 2);
      const barb = (side: number) => [
        to[0] - lengthPx * Math.cos(angleRad + side * HEAD.spreadRad),
        to[1] - lengthPx * Math.sin(angleRad + side * HEAD.spreadRad),
      ];
      return {
        type: 'polyline',
        shape: { points: [from, to, barb(1), to, barb(-1)] },
        style: { stroke: colours[dataIndex], fill: 'none', lineWidth: 1.3, lineJoin: 'round' },
      };
    },
  };
}

interface Scene {
  readonly channels: readonly ChannelReport[];
  readonly picked: ChannelReport | undefined;
  readonly plane: Plane;
  readonly theme: PlotTheme;
}

/** The surveyed antennas, each with a magnified arrow to where it was found. */
export function layoutOption({ channels, picked, plane, theme }: Scene, size: Size): ChartOption {
  const magnification = magnificationOf(channels, plane);
  const project = (vector: Vector) => PLANES[plane].map((axis) => vector[axis]);
  const ends = channels.map((channel) => {
    const [from, moved] = [project(channel.surveyPosition), project(movedM(channel))];
    return [...from, ...from.map((part, at) => part + magnification * moved[at]!)];
  });
  const axisOf = (at: 0 | 1) => {
    const values = ends.flatMap((end) => [end[at]!, end[at + 2]!]);
    return {
      name: `${'xyz'[PLANES[plane][at]]!} (m)`,
      range: [Math.min(...values), Math.max(...values)] as const,
    };
  };
  const arrowColour = (channel: ChannelReport) =>
    isMeasured(channel) ? colourOf(theme, 'after') : theme.warning;
  const dotColour = ({ status }: ChannelReport) =>
    isCalibrated({ verdict: status }) ? colourOf(theme, 'before') : theme.danger;
  return {
    ...equalAxes(size, axisOf(0), axisOf(1)),
    dataZoom: ZOOM_XY,
    tooltip: {
      formatter(point) {
        const channel = channels[(point as { dataIndex: number }).dataIndex]!;
        return `${channel.channel}\nmoved ${fixed(1000 * norm(movedM(channel)), 1)} mm`;
      },
    },
    series: [
      {
        type: 'scatter',
        data: channels.map((channel, at) => ({
          value: ends[at]!.slice(0, 2),
          symbolSize: channel === picked ? 9 : 5,
          itemStyle: { color: channel === picked ? theme.highlight : dotColour(channel) },
        })),
      },
      arrows(
        ends,
        channels.map((channel) => (channel === picked ? theme.highlight : arrowColour(channel))),
      ),
    ],
  };
}
