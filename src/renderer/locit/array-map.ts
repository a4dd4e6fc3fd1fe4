// The array from above, with each antenna's correction as an arrow.
import type { Vector } from '@/api/events/types';
import type { Solution } from '@/api/locit/types';
import { ecefToEnu, ecefToPlace } from '@/science/geometry/geodesy';
import { centroid, norm, scale, subtract } from '@/science/geometry/vectors';
import { type ChartOption, equalAxes, type PlotTheme, ZOOM_XY } from '../plots';
import { fixed, significant, type Size } from '../ui';

const LONGEST_ARROW_PX = 42;
const HEAD_PX = 5;
const EARTH_RADIUS_M = 6.37e6;
/** With less of the plot than this for each antenna, labels would hide the arrows. */
const LABEL_ROOM_PX2 = 8000;

export type Component = 'horizontal' | 'vertical';

export interface MapPoint {
  readonly solution: Solution;
  /** East and north of the array's centre, in `unit`. */
  readonly place: readonly [number, number];
  /** East, north and up at the antenna. */
  readonly correctionMm: Vector | null;
}

/** `spread` draws each antenna at the square root of its distance, which opens up a crowded centre. */
export function mapPoints(
  solutions: readonly Solution[],
  spread: boolean,
): { points: MapPoint[]; unit: string } {
  const placed = solutions.filter(
    ({ antenna }) => Math.abs(norm(antenna.positionM) / EARTH_RADIUS_M - 1) < 0.01,
  );
  const positions = placed.map(({ antenna }) => antenna.positionM);
  const distanceSum = (from: Vector) => positions.reduce((total, to) => total + norm(subtract(to, from)), 0);
  const centreM = positions.reduce(
    (best, next) => (distanceSum(next) < distanceSum(best) ? next : best),
    centroid(positions),
  );
  const offsetsM = positions.map((position) => ecefToEnu(subtract(position, centreM), ecefToPlace(centreM)));
  const [unit, perUnit] = offsetsM.some((offset) => norm(offset) > 2000) ? ['km', 1000] : ['m', 1];
  const points = placed.map((solution, at): MapPoint => {
    const [east, north] = scale(offsetsM[at]!, 1 / perUnit);
    const shrink = spread ? Math.sqrt(Math.hypot(east, north)) || 1 : 1;
    const correctionMm =
      solution.fit && scale(ecefToEnu(solution.fit.itrfM.value, ecefToPlace(positions[at]!)), 1000);
    return { solution, place: [east / shrink, north / shrink], correctionMm };
  });
  return { points, unit: spread ? `√${unit}` : unit };
}

function shown({ solution, correctionMm }: MapPoint, component: Component): readonly [number, number] {
  // The reference has no correction but rounding, which must not set the arrows' scale.
  const [east, north, up] = (solution.antenna.reference ? null : correctionMm) ?? [0, 0, 0];
  return component === 'horizontal' ? [east, north] : [0, up];
}

/** A line with a head, in pixels, whose y runs down. */
function arrow([x, y]: readonly number[], dx: number, dy: number): number[][] {
  const tip = [x! + dx, y! - dy] as const;
  const head = Math.min(HEAD_PX, Math.hypot(dx, dy) / 2);
  const barb = (turn: number) => {
    const angle = Math.atan2(dy, dx) + turn;
    return [tip[0] - head * Math.cos(angle), tip[1] + head * Math.sin(angle)];
  };
  return [[x!, y!], [...tip], barb(0.45), [...tip], barb(-0.45)];
}

function describe({ solution: { antenna, reason }, correctionMm }: MapPoint): string {
  const lines = correctionMm?.map((mm, axis) => `${['East', 'North', 'Up'][axis]!} ${fixed(mm, 2)} mm`);
  return [`${antenna.name} on ${antenna.station}`, ...(lines ?? [reason])].join('\n');
}

function scaleBar(longestMm: number, theme: PlotTheme): ChartOption['graphic'] {
  const decade = 10 ** Math.floor(Math.log10(longestMm));
  const lengthMm = decade * ([5, 2].find((step) => step * decade <= longestMm) ?? 1);
  const lengthPx = (LONGEST_ARROW_PX * lengthMm) / longestMm;
  return [
    {
      type: 'polyline',
      shape: { points: arrow([62, 26], lengthPx, 0) },
      style: { stroke: theme.accent, lineWidth: 1.6 },
    },
    {
      type: 'text',
      z: 4,
      x: 68 + lengthPx,
      y: 21,
      style: { text: `${significant(lengthMm)} mm`, fill: theme.muted, fontSize: 11, fontFamily: theme.font },
    },
  ];
}

export interface ArrayMap {
  readonly points: readonly MapPoint[];
  readonly unit: string;
  readonly component: Component;
  readonly selected: Solution;
}

export function arrayOption(
  { points, unit, component, selected }: ArrayMap,
  size: Size,
  theme: PlotTheme,
): ChartOption {
  const rangeOf = (axis: 0 | 1) => {
    const values = points.map(({ place }) => place[axis]);
    const margin = (Math.max(...values) - Math.min(...values)) / 16;
    return [Math.min(...values) - margin, Math.max(...values) + margin] as const;
  };
  const longestMm = Math.max(0, ...points.map((point) => Math.hypot(...shown(point, component))));
  const pxPerMm = longestMm > 0 ? LONGEST_ARROW_PX / longestMm : 0;
  const colourOf = ({ solution }: MapPoint, usual: string) => {
    if (solution === selected) return theme.highlight;
    return solution.fit?.doubtful ? theme.warning : usual;
  };
  const antennas = {
    type: 'scatter' as const,
    symbolSize: 7,
    label: {
      show: size.width * size.height > LABEL_ROOM_PX2 * points.length,
      position: 'right' as const,
      distance: 3,
      fontSize: 10,
      formatter: ({ dataIndex }: { dataIndex: number }) => points[dataIndex]!.solution.antenna.name,
    },
    labelLayout: { hideOverlap: true },
    data: points.map((point) => {
      const { antenna, fit } = point.solution;
      const color = colourOf(point, theme.muted);
      const itemStyle = {
        color: fit ? color : theme.surface,
        borderColor: color,
        borderWidth: 1,
        opacity: 1,
      };
      return {
        value: [...point.place],
        itemStyle,
        label: { color, ...(point.solution === selected && { show: true, fontWeight: 600 }) },
        ...(antenna.reference && { symbol: 'diamond', symbolSize: 11 }),
      };
    }),
  };
  return {
    ...equalAxes(
      size,
      { name: `East (${unit})`, range: rangeOf(0) },
      { name: `North (${unit})`, range: rangeOf(1) },
    ),
    dataZoom: ZOOM_XY,
    graphic: longestMm > 0 ? scaleBar(longestMm, theme) : [],
    tooltip: {
      trigger: 'item',
      formatter: (item) => describe(points[(item as { dataIndex: number }).dataIndex]!),
    },
    series: [
      antennas,
      {
        type: 'custom',
        silent: true,
        clip: true,
        z: 3,
        data: points.map(({ place }) => [...place]),
        renderItem({ dataIndex }, api) {
          const point = points[dataIndex]!;
          const [dx = 0, dy = 0] = shown(point, component).map((mm) => pxPerMm * mm);
          const style = {
            stroke: colourOf(point, theme.accent),
            fill: 'none',
            lineWidth: 1.6,
            lineJoin: 'round' as const,
          };
          return { type: 'polyline', shape: { points: arrow(api.coord([...point.place]), dx, dy) }, style };
        },
      },
    ],
  };
}
