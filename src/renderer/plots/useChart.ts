import { type RefObject, useEffectEvent, useLayoutEffect, useRef } from 'react';
import { type Size, useSize } from '../ui/useSize';
import { type ChartInstance, type ChartOption, createChart, withHouseRules } from './echarts';
import { createCanvas, useFigure } from './figure';
import { usePlotTheme } from './theme';
import { showAll } from './zoom';

/** Memoise it: the chart is redrawn whenever it is a new object. A function also follows the size. */
export type OptionSource = ChartOption | ((size: Size) => ChartOption);

/** What the user has done to a chart, which outlives a change of its data. */
interface Adjustments {
  zooms?: readonly { start?: number; end?: number }[];
  legend?: Record<string, boolean>;
}

function adjusted(source: OptionSource, size: Size, { zooms, legend }: Adjustments): ChartOption {
  const option = withHouseRules(typeof source === 'function' ? source(size) : source, size);
  if (zooms) option.dataZoom = [option.dataZoom ?? []].flat().map((zoom, at) => ({ ...zoom, ...zooms[at] }));
  if (legend) option.legend = [option.legend ?? []].flat().map((given) => ({ ...given, selected: legend }));
  return option;
}

function watch(chart: ChartInstance, adjustments: Adjustments): void {
  chart.on('datazoom', () => {
    const zooms = chart.getOption().dataZoom as NonNullable<Adjustments['zooms']>;
    adjustments.zooms = zooms.map(({ start, end }) => ({ start, end }));
  });
  chart.on('legendselectchanged', (event) => {
    adjustments.legend = (event as { selected: Record<string, boolean> }).selected;
  });
  chart.getZr().on('dblclick', () => showAll(chart));
}

export interface ChartHooks {
  /** Called once for each chart that is made, to listen to it. */
  readonly onCreate?: (chart: ChartInstance) => void;
  /** Called after each drawing, to dispatch actions such as taking up the brush. */
  readonly onDraw?: (chart: ChartInstance) => void;
}

/** Owns a chart's lifetime: its theme, its size, its zoom, and its export. */
export function useChart(
  element: RefObject<HTMLElement | null>,
  source: OptionSource,
  hooks: ChartHooks,
): RefObject<ChartInstance | undefined> {
  const theme = usePlotTheme();
  const size = useSize(element);
  const chart = useRef<ChartInstance>(undefined);
  const adjustments = useRef<Adjustments>({});
  const onCreate = useEffectEvent((made: ChartInstance) => hooks.onCreate?.(made));
  const onDraw = useEffectEvent((drawn: ChartInstance) => hooks.onDraw?.(drawn));

  useLayoutEffect(
    () => () => {
      chart.current?.dispose();
      chart.current = undefined;
    },
    [theme],
  );

  // Drawn before the browser paints, so that plots and the text about them change together.
  useLayoutEffect(() => {
    if (!size) return;
    if (!chart.current) {
      chart.current = createChart(element.current, theme, size);
      watch(chart.current, adjustments.current);
      onCreate(chart.current);
    }
    const { current } = chart;
    if (current.getWidth() !== size.width || current.getHeight() !== size.height) current.resize(size);
    current.setOption(adjusted(source, size, adjustments.current), { notMerge: true });
    onDraw(current);
  }, [element, source, size, theme]);

  function drawAside<T>(
    settings: Size & Parameters<typeof createChart>[2],
    take: (aside: ChartInstance) => T,
  ): T {
    const aside = createChart(document.createElement('div'), theme, settings);
    try {
      aside.setOption(adjusted(source, settings, adjustments.current));
      return take(aside);
    } finally {
      aside.dispose();
    }
  }

  useFigure(element, {
    toSvg: (wanted) => drawAside({ ...wanted, renderer: 'svg' }, (aside) => aside.renderToSVGString()),
    toCanvas: (wanted, scale) =>
      drawAside({ ...wanted, devicePixelRatio: scale }, (aside) => {
        const copy = createCanvas(wanted, scale);
        copy.drawImage(aside.renderToCanvas({ pixelRatio: scale }), 0, 0, wanted.width, wanted.height);
        return copy.canvas;
      }),
  });
  return chart;
}
