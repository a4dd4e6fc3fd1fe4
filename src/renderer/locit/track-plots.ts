// One antenna's samples: its delays against each variable, and where on the sky they lie.
import { columnsToCsv } from '@/api/csv';
import type { Antenna, Track } from '@/api/locit/types';
import { ecefToPlace } from '@/science/geometry/geodesy';
import { differenceDeg, RAD_PER_DEG, wrapDeg } from '@/science/geometry/vectors';
import type { ChartOption, PlotTheme } from '../plots';
import { fixed, type Size } from '../ui';

const OUTLIER = 'Outlier (far ones at the edge)';
const PS_PER_S = 1e12;
const degrees = (radians: Float64Array) => radians.map((angle) => angle / RAD_PER_DEG);

/** In the units shown. */
function columnsOf(track: Track) {
  return {
    time_h: track.timeDays.map((days) => days * 24),
    elevation_deg: degrees(track.elevationRad),
    hour_angle_h: degrees(track.hourAngleRad).map((angle) => differenceDeg(angle, 0) / 15),
    declination_deg: degrees(track.declinationRad),
    delay_ps: track.delayS.map((delay) => delay * PS_PER_S),
    model_ps: track.modelS.map((delay) => delay * PS_PER_S),
    residual_ps: track.delayS.map((delay, at) => (delay - track.modelS[at]!) * PS_PER_S),
    weight: track.weight,
  };
}

export const trackCsv = (track: Track, caption: string): string => columnsToCsv(columnsOf(track), [caption]);

type Columns = ReturnType<typeof columnsOf>;

const VARIABLES = [
  ['time_h', 'Time (h)'],
  ['elevation_deg', 'Elevation (°)'],
  ['hour_angle_h', 'Hour angle (h)'],
  ['declination_deg', 'Declination (°)'],
] as const;

function describe(columns: Columns, at: number): string {
  const lines = [
    ...VARIABLES,
    ['delay_ps', 'Delay (ps)'],
    ['model_ps', 'Model (ps)'],
    ['residual_ps', 'Residual (ps)'],
  ] as const;
  return lines.map(([key, title]) => `${title}: ${fixed(columns[key][at], 2)}`).join('\n');
}

/** Each point carries the index of its sample as a third number. */
function tooltipOf(columns: Columns): ChartOption['tooltip'] {
  return { trigger: 'item', formatter: (item) => describe(columns, (item as { value: number[] }).value[2]!) };
}

/** Draws far outliers just outside the other samples, which they would otherwise squeeze into a line. */
function pinned(values: Float64Array, kept: readonly number[]): Float64Array {
  const low = kept.reduce((least, at) => Math.min(least, values[at]!), Infinity);
  const high = kept.reduce((most, at) => Math.max(most, values[at]!), -Infinity);
  const margin = (high - low) / 8;
  return values.map((value) => Math.max(low - margin, Math.min(high + margin, value)));
}

const MARGINS = { left: 54, right: 10, top: 26, bottom: 36, between: 16 };

/** A column for each variable: above, the delays before the correction and their model; below, what is left. */
export function delayOption(track: Track, { width, height }: Size, theme: PlotTheme): ChartOption {
  const columns = columnsOf(track);
  const all = [...track.weight.keys()];
  const [kept, outliers] = [
    all.filter((at) => track.weight[at]! > 0),
    all.filter((at) => track.weight[at] === 0),
  ];
  const rows = [columns.delay_ps, columns.residual_ps].map((values) => pinned(values, kept));
  const { left, right, top, bottom, between } = MARGINS;
  const cell = {
    width: (width - left - right - 3 * between) / 4,
    height: (height - top - bottom - between) / 2,
  };
  const cells = [0, 1].flatMap((row) =>
    VARIABLES.map(([key, title], column) => ({ row, column, key, title })),
  );
  const series = cells.flatMap(({ row, key }, index) => {
    const dots = (name: string, y: Float64Array, samples: readonly number[], color: string) => ({
      type: 'scatter' as const,
      name,
      xAxisIndex: index,
      yAxisIndex: index,
      symbolSize: name === 'Model' ? 3 : 4.5,
      large: samples.length > 2000,
      itemStyle: { color, opacity: name === 'Model' ? 1 : 0.6 },
      data: samples.map((at) => [columns[key][at]!, y[at]!, at]),
    });
    const y = rows[row]!;
    return [
      row === 0 ? dots('Measured', y, kept, theme.accent) : dots('Residual', y, kept, theme.series[2]!),
      ...(row === 0 ? [dots('Model', columns.model_ps, all, theme.text)] : []),
      ...(outliers.length > 0
        ? [{ ...dots(OUTLIER, y, outliers, theme.danger), symbol: 'triangle', symbolSize: 6 }]
        : []),
    ];
  });
  return {
    legend: {
      top: 2,
      right,
      data: ['Measured', 'Model', 'Residual', ...(outliers.length > 0 ? [OUTLIER] : [])],
      itemWidth: 8,
      itemHeight: 8,
    },
    tooltip: tooltipOf(columns),
    grid: cells.map(({ row, column }) => ({
      ...cell,
      left: left + column * (cell.width + between),
      top: top + row * (cell.height + between),
      outerBoundsMode: 'none',
    })),
    xAxis: cells.map(({ row, title }, gridIndex) => ({
      gridIndex,
      type: 'value',
      name: row === 1 ? title : '',
      min: 'dataMin',
      max: 'dataMax',
      splitNumber: Math.max(3, Math.round(cell.width / 50)),
      axisLine: { onZero: false },
      axisLabel: { show: row === 1, showMinLabel: false, showMaxLabel: false },
    })),
    yAxis: cells.map(({ row, column }, gridIndex) => ({
      gridIndex,
      type: 'value',
      name: column === 0 ? ['Before (ps)', 'After (ps)'][row] : '',
      nameGap: 38,
      scale: true,
      splitNumber: Math.max(3, Math.round(cell.height / 40)),
      axisLine: { onZero: false },
      axisLabel: { show: column === 0 },
    })),
    series,
  };
}

/** From the hour angle, since the elevation that astrohack stores is mistaken. */
function horizonDeg(hourAngleRad: number, declinationRad: number, latitudeRad: number) {
  const { sin, cos } = Math;
  const meridian = cos(declinationRad) * cos(hourAngleRad);
  const east = -cos(declinationRad) * sin(hourAngleRad);
  const north = cos(latitudeRad) * sin(declinationRad) - sin(latitudeRad) * meridian;
  const up = sin(latitudeRad) * sin(declinationRad) + cos(latitudeRad) * meridian;
  return {
    azimuth: wrapDeg(Math.atan2(east, north) / RAD_PER_DEG),
    zenith: Math.atan2(Math.hypot(east, north), up) / RAD_PER_DEG,
  };
}

export function skyOption(track: Track, antenna: Antenna, theme: PlotTheme): ChartOption {
  const latitudeRad = ecefToPlace(antenna.positionM).latitudeDeg * RAD_PER_DEG;
  const data = Array.from(track.hourAngleRad, (hourAngleRad, at) => {
    const { azimuth, zenith } = horizonDeg(hourAngleRad, track.declinationRad[at]!, latitudeRad);
    return [zenith, azimuth, at];
  });
  const lines = { splitLine: { show: true, lineStyle: { color: theme.grid } }, axisTick: { show: false } };
  return {
    polar: { radius: '82%' },
    tooltip: tooltipOf(columnsOf(track)),
    angleAxis: {
      ...lines,
      type: 'value',
      min: 0,
      max: 360,
      interval: 45,
      axisLine: { lineStyle: { color: theme.axis } },
      axisLabel: { color: theme.muted, formatter: (azimuth: number) => 'NESW'[azimuth / 90] ?? '' },
    },
    radiusAxis: {
      ...lines,
      type: 'value',
      min: 0,
      max: 90,
      interval: 30,
      axisLine: { show: false },
      axisLabel: {
        color: theme.muted,
        fontSize: 10,
        showMinLabel: false,
        showMaxLabel: false,
        formatter: (zenith: number) => `${90 - zenith}°`,
      },
    },
    series: [
      {
        type: 'scatter',
        coordinateSystem: 'polar',
        symbolSize: 6,
        color: theme.accent,
        data,
      },
    ],
  };
}
