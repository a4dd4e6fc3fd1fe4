import type { CustomSeriesOption, SeriesOption, YAXisComponentOption } from 'echarts';
import { significant } from '../ui/format';
import type { Size } from '../ui/useSize';
import { WITHOUT_END_LABELS, ZOOM_XY } from './axes';
import { automaticLimits, colourAt, type ColourMap, digitsFor, type Limits } from './colour';
import type { ChartOption } from './echarts';
import { createCanvas } from './figure';
import type { PlotTheme } from './theme';

/** Evenly spaced cells; `start` is the centre of the first. */
export interface ImageAxis {
  /** With its unit: "Azimuth φ (°)". */
  readonly name: string;
  readonly start: number;
  readonly step: number;
  readonly count: number;
  /** Values grow downwards, or leftwards. */
  readonly inverse?: boolean;
  /** Ticks fall on multiples of it, unless there is room for finer ones. */
  readonly interval?: number;
  readonly format?: (value: number) => string;
}

/** A strip under the image, on its x axis: a value per column, from zero up. */
export interface ImageStrip {
  readonly name: string;
  readonly values: ArrayLike<number>;
}

export interface ImageScene {
  readonly picture: HTMLCanvasElement;
  readonly hasMask: boolean;
  readonly beneath: ImageStrip | undefined;
  readonly x: ImageAxis;
  readonly y: ImageAxis;
  readonly colourMap: ColourMap;
  readonly colourLabel: string;
  readonly limits: Limits;
  readonly overlays: readonly SeriesOption[] | undefined;
  readonly equalAspect: boolean | undefined;
  readonly theme: PlotTheme;
}

type Box = Size & { readonly x: number; readonly y: number };

/** Around the image, in pixels. */
const IMAGE_MARGINS = { left: 52, right: 78, top: 10, bottom: 38 } as const;
const BAR = { gap: 10, width: 10, stops: 16 };
const STRIP = { gap: 4, height: 22 };
const HATCH_PX = 7;
/** The left margin holds so many letters of a tick, and grows for longer ones. */
const TICK = { letters: 4, mostLetters: 20, letterPx: 7 };

const edgesOf = ({ start, step, count }: ImageAxis) =>
  [start - step / 2, start + (count - 0.5) * step] as const;

function hatch(context: CanvasRenderingContext2D, { width, height }: Size, colour: string): void {
  context.strokeStyle = colour;
  context.lineWidth = 0.7;
  for (let x = -height; x < width; x += HATCH_PX) {
    context.moveTo(x, height);
    context.lineTo(x + height, 0);
  }
  context.stroke();
}

/** The cells are drawn here, at the plot's own size, because ECharts would blur them. Hatching shows through masks. */
function imageSeries({ picture, x, y, theme, hasMask }: ImageScene): CustomSeriesOption {
  const [[x0, x1], [y0, y1]] = [edgesOf(x), edgesOf(y)];
  return {
    type: 'custom',
    silent: true,
    z: 1,
    data: [[x.start, y.start]],
    renderItem({ coordSys }, api) {
      const { x: left, y: top, width, height } = coordSys as unknown as Box;
      const [from, to] = [api.coord([x0, y0]), api.coord([x1, y1])] as [[number, number], [number, number]];
      const context = createCanvas({ width, height }, api.getDevicePixelRatio());
      if (hasMask) hatch(context, { width, height }, theme.axis);
      context.imageSmoothingEnabled = false;
      context.translate(from[0] - left, from[1] - top);
      context.scale((to[0] - from[0]) / x.count, (to[1] - from[1]) / y.count);
      context.drawImage(picture, 0, 0);
      return { type: 'image', style: { image: context.canvas, x: left, y: top, width, height } };
    },
  };
}

function barSeries({ colourMap, limits }: ImageScene): CustomSeriesOption {
  const colorStops = Array.from({ length: BAR.stops + 1 }, (_, at) => ({
    offset: at / BAR.stops,
    color: colourAt(colourMap, at / BAR.stops),
  }));
  return {
    type: 'custom',
    silent: true,
    xAxisIndex: 1,
    yAxisIndex: 1,
    data: [[0, limits[0]]],
    renderItem({ coordSys }) {
      const { x, y, width, height } = coordSys as unknown as Box;
      return {
        type: 'rect',
        shape: { x, y, width, height },
        style: { fill: { type: 'linear', x: 0, y: 1, x2: 0, y2: 0, colorStops } },
      };
    },
  };
}

function longTicksPx({ start, step, count, format = (value) => significant(value, 3) }: ImageAxis): number {
  const lengths = [0, count >> 1, count - 1].map((at) => format(start + at * step).length);
  return TICK.letterPx * (Math.min(TICK.mostLetters, Math.max(TICK.letters, ...lengths)) - TICK.letters);
}

function imageBox({ x, y, equalAspect, beneath }: ImageScene, size: Size): Box {
  const { right, top } = IMAGE_MARGINS;
  const left = IMAGE_MARGINS.left + longTicksPx(y);
  const bottom = IMAGE_MARGINS.bottom + (beneath ? STRIP.gap + STRIP.height : 0);
  const [roomX, roomY] = [Math.max(1, size.width - left - right), Math.max(1, size.height - top - bottom)];
  if (!equalAspect) return { x: left, y: top, width: roomX, height: roomY };
  const aspect = Math.abs((x.count * x.step) / (y.count * y.step));
  const width = Math.min(roomX, roomY * aspect);
  return {
    x: left + (roomX - width) / 2,
    y: top + (roomY - width / aspect) / 2,
    width,
    height: width / aspect,
  };
}

function cellAxis(axis: ImageAxis, lengthPx: number, pxPerTick: number) {
  const edges = edgesOf(axis);
  const closest = (Math.abs(edges[1] - edges[0]) * pxPerTick) / 2 / lengthPx;
  return {
    type: 'value' as const,
    name: axis.name,
    min: Math.min(...edges),
    max: Math.max(...edges),
    inverse: axis.inverse,
    splitNumber: Math.max(lengthPx < 130 ? 2 : 4, Math.round(lengthPx / pxPerTick)),
    maxInterval: axis.interval && axis.interval * Math.ceil(closest / axis.interval),
    splitLine: { show: false },
    axisLabel: {
      ...WITHOUT_END_LABELS,
      formatter: axis.format ?? ((value: number) => significant(value, 8)),
    },
  };
}

function barAxis({ colourLabel, limits: [min, max] }: ImageScene, heightPx: number): YAXisComponentOption {
  // Three digits of the range: an end near zero needs no more places than the other.
  const unit = 10 ** (Math.floor(Math.log10(max - min || 1)) - 2);
  const label = (value: number) => significant(Math.round(value / unit) * unit, digitsFor([min, max], 3));
  return {
    gridIndex: 1,
    position: 'right',
    name: colourLabel,
    nameGap: 40,
    min,
    max,
    splitNumber: Math.max(3, Math.round(heightPx / 50)),
    splitLine: { show: false },
    axisLine: { show: false },
    axisLabel: { formatter: label },
  };
}

function stripParts({ x, theme }: ImageScene, { name, values }: ImageStrip, image: Box) {
  const most = automaticLimits(values, 'diverging')[1];
  const data = Array.from(values, (value, column) => [x.start + column * x.step, value]);
  const lineStyle = { width: 1, color: theme.muted };
  return {
    grid: {
      left: image.x,
      width: image.width,
      top: image.y + image.height + STRIP.gap,
      height: STRIP.height,
      outerBoundsMode: 'none',
    },
    xAxis: { ...cellAxis(x, image.width, 80), gridIndex: 2 },
    yAxis: {
      gridIndex: 2,
      min: 0,
      max: most,
      position: 'right',
      name: `${name}\n0–${significant(most)}`,
      nameRotate: 0,
      nameGap: 8,
      nameTextStyle: { fontSize: 10, lineHeight: 11, align: 'left', padding: [8, 0, 0, 0] },
      axisLabel: { show: false },
      axisTick: { show: false },
      axisLine: { show: false },
      splitLine: { show: false },
    },
    series: {
      type: 'line',
      xAxisIndex: 2,
      yAxisIndex: 2,
      step: 'middle',
      silent: true,
      data,
      lineStyle,
      areaStyle: { color: theme.muted, opacity: 0.25 },
    },
  } satisfies ChartOption;
}

export function imageOption(scene: ImageScene, size: Size): ChartOption {
  const box = imageBox(scene, size);
  const { x: left, y: top, width, height } = box;
  const grid = { top, height, outerBoundsMode: 'none' as const };
  const strips = scene.beneath ? [stripParts(scene, scene.beneath, box)] : [];
  return {
    grid: [
      { ...grid, left, width },
      { ...grid, left: left + width + BAR.gap, width: BAR.width },
      ...strips.map((strip) => strip.grid),
    ],
    xAxis: [
      { ...cellAxis(scene.x, width, 80), show: !scene.beneath },
      { gridIndex: 1, show: false, min: 0, max: 1 },
      ...strips.map((strip) => strip.xAxis),
    ],
    yAxis: [
      { ...cellAxis(scene.y, height, 45), nameGap: 36 + longTicksPx(scene.y), nameMoveOverlap: false },
      barAxis(scene, height),
      ...strips.map((strip) => strip.yAxis),
    ],
    dataZoom: [{ ...ZOOM_XY[0], xAxisIndex: scene.beneath ? [0, 2] : 0 }, ZOOM_XY[1]!],
    series: [
      imageSeries(scene),
      barSeries(scene),
      ...strips.map((strip) => strip.series),
      ...(scene.overlays ?? []),
    ],
  };
}
