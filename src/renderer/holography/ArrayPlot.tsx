import { useCallback } from 'react';
import type { MapEntry } from '@/api/holography/dictionary';
import type { ArrayAntenna } from '@/api/holography/types';
import {
  Chart,
  type ChartOption,
  equalAxes,
  type PlotTheme,
  type Point,
  usePlotTheme,
  ZOOM_XY,
} from '../plots';
import type { Size } from '../ui';

const LEGEND_ROOM_PX = 12;

interface ArrayScene {
  readonly antennas: readonly ArrayAntenna[];
  readonly entry: MapEntry;
  /** The mapping antenna whose baselines stand out. */
  readonly picked: string | undefined;
}

export const hasPositions = (antennas: readonly ArrayAntenna[]): boolean =>
  antennas.every(({ placeM }) => placeM !== null);

/** Without positions, the antennas stand in a ring. */
function placesOf(antennas: readonly ArrayAntenna[]): Map<string, Point> {
  const inRing = (at: number): Point => [
    Math.sin((2 * Math.PI * at) / antennas.length),
    Math.cos((2 * Math.PI * at) / antennas.length),
  ];
  return new Map(
    antennas.map(({ name, placeM }, at) => [name, hasPositions(antennas) ? placeM! : inRing(at)]),
  );
}

function arrayOption({ antennas, entry, picked }: ArrayScene, theme: PlotTheme, size: Size): ChartOption {
  const places = placesOf(antennas);
  const range = (axis: 0 | 1) => {
    const along = [...places.values()].map((place) => place[axis]);
    return [Math.min(...along), Math.max(...along)] as const;
  };
  const references = new Set(Object.values(entry.ant).flat());
  const roleOf = (name: string) =>
    Object.hasOwn(entry.ant, name) ? 'Mapping' : references.has(name) ? 'Reference' : 'Unused';
  const baselines = (ofPicked: boolean) => ({
    type: 'line' as const,
    silent: true,
    lineStyle: ofPicked
      ? { color: theme.highlight, width: 1.6 }
      : { color: theme.axis, width: 0.8, opacity: 0.7 },
    data: Object.entries(entry.ant)
      .filter(([name]) => (name === picked) === ofPicked)
      .flatMap(([name, own]) =>
        own.flatMap((other) => [[...(places.get(name) ?? [])], [...(places.get(other) ?? [])], [NaN, NaN]]),
      ),
  });
  const marks = (role: string, color: string, symbol: string) => ({
    type: 'scatter' as const,
    name: role,
    color,
    symbol,
    symbolSize: 12,
    z: 3,
    itemStyle: { opacity: 1 },
    label: {
      show: true,
      position: 'top' as const,
      color: theme.text,
      formatter: ({ name }: { name: string }) => name,
    },
    labelLayout: { hideOverlap: true },
    data: antennas
      .filter(({ name }) => roleOf(name) === role)
      .map(({ name }) => ({
        name,
        value: [...places.get(name)!],
        ...(name === picked && { itemStyle: { color: theme.highlight } }),
      })),
  });
  const { grid, xAxis, yAxis } = equalAxes(
    { ...size, height: size.height - LEGEND_ROOM_PX },
    { name: 'East (m)', range: range(0) },
    { name: 'North (m)', range: range(1) },
  );
  const show = hasPositions(antennas);
  return {
    grid: { ...grid, top: grid.top + LEGEND_ROOM_PX },
    xAxis: { ...xAxis, show },
    yAxis: { ...yAxis, show },
    legend: { selectedMode: false },
    dataZoom: ZOOM_XY,
    tooltip: { formatter: (point) => describe({ antennas, entry, picked }, [point].flat()[0]!.name) },
    series: [
      baselines(false),
      baselines(true),
      marks('Mapping', theme.series[0]!, 'circle'),
      marks('Reference', theme.series[2]!, 'triangle'),
      marks('Unused', theme.muted, 'rect'),
    ],
  };
}

/** On the ground; undefined without positions. */
export function distanceM(
  antennas: readonly ArrayAntenna[],
  a: string,
  b: string | undefined,
): number | undefined {
  const [from, to] = [a, b].map((wanted) => antennas.find(({ name }) => name === wanted)?.placeM);
  return from && to ? Math.hypot(from[0] - to[0], from[1] - to[1]) : undefined;
}

function describe({ antennas, picked }: ArrayScene, name: string): string {
  const station = antennas.find((antenna) => antenna.name === name)?.station;
  const awayM = distanceM(antennas, name, picked);
  return [name, station && `Station ${station}`, awayM && `${awayM.toFixed(0)} m from ${picked!}`]
    .filter(Boolean)
    .join('\n');
}

export function ArrayPlot({
  antennas,
  entry,
  picked,
  onClick,
}: ArrayScene & { readonly onClick: (name: string) => void }) {
  const theme = usePlotTheme();
  const option = useCallback(
    (size: Size) => arrayOption({ antennas, entry, picked }, theme, size),
    [antennas, entry, picked, theme],
  );
  return (
    <Chart
      label="Mapping antennas, references and their baselines"
      option={option}
      onClick={({ name }) => onClick(name)}
    />
  );
}
