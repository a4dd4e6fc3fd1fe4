import type { ECElementEvent } from 'echarts/core';
import { useEffect, useRef } from 'react';
import type { ChartInstance } from './echarts';
import { type Pixel, PlotFrame, type PlotMoves } from './PlotFrame';
import { type ChartHooks, type OptionSource, useChart } from './useChart';
import { pan, showAll, zoomAbout } from './zoom';

/** In the units of the first grid's axes. */
export type Point = readonly [x: number, y: number];

interface ChartProps extends ChartHooks {
  /** What it shows, for screen readers and tests. */
  readonly label: string;
  readonly option: OptionSource;
  /** A click on a mark of a series. */
  readonly onClick?: (event: ECElementEvent) => void;
  /** A click anywhere between the axes. */
  readonly onPick?: (point: Point) => void;
  /** The pointer between the axes; undefined when it leaves. */
  readonly onHover?: (point: Point | undefined) => void;
  /** Gives the chart a brush: a rectangle dragged on it is reported by its ranges. */
  readonly onBrush?: (x: readonly [number, number], y: readonly [number, number]) => void;
}

function inAxisUnits(chart: ChartInstance, pixel: Pixel): Point {
  return chart.convertFromPixel({ gridIndex: 0 }, [...pixel]) as unknown as Point;
}

function pointAt(
  chart: ChartInstance,
  { offsetX, offsetY }: { offsetX: number; offsetY: number },
): Point | undefined {
  if (!chart.containPixel({ gridIndex: 0 }, [offsetX, offsetY])) return undefined;
  return inAxisUnits(chart, [offsetX, offsetY]);
}

function takeUpBrush(chart: ChartInstance): void {
  const brushStyle = { borderWidth: 1, color: 'rgba(90, 150, 240, 0.15)', borderColor: 'rgb(90, 150, 240)' };
  chart.setOption({
    brush: { xAxisIndex: 0, yAxisIndex: 0, brushStyle, outOfBrush: { colorAlpha: 1 }, seriesIndex: [] },
  });
  chart.dispatchAction({ type: 'takeGlobalCursor', key: 'brush', brushOption: { brushType: 'rect' } });
}

/** An ECharts chart that fills its parent. Zoom outlives new data; a double click resets it. */
export function Chart(props: ChartProps) {
  const element = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  useEffect(() => {
    latest.current = props;
  });
  const drawn = useChart(element, props.option, {
    onCreate(chart) {
      chart.on('click', (event) => latest.current.onClick?.(event));
      chart.on('brushEnd', (event) => {
        const range = (event as { areas: { coordRange?: [[number, number], [number, number]] }[] }).areas[0]
          ?.coordRange;
        chart.dispatchAction({ type: 'brush', areas: [] });
        if (range) latest.current.onBrush?.(...range);
      });
      const surface = chart.getZr();
      surface.on('mousemove', (event) => latest.current.onHover?.(pointAt(chart, event)));
      surface.on('globalout', () => latest.current.onHover?.(undefined));
      surface.on('click', (event) => {
        const point = latest.current.onPick && pointAt(chart, event);
        if (point) latest.current.onPick?.(point);
      });
      props.onCreate?.(chart);
    },
    onDraw(chart) {
      if (props.onBrush) takeUpBrush(chart);
      props.onDraw?.(chart);
    },
  });
  function select(corner: Pixel, opposite: Pixel) {
    if (!drawn.current) return;
    const [a, b] = [inAxisUnits(drawn.current, corner), inAxisUnits(drawn.current, opposite)];
    const range = (axis: 0 | 1) => [Math.min(a[axis], b[axis]), Math.max(a[axis], b[axis])] as const;
    props.onBrush?.(range(0), range(1));
  }
  const moves: PlotMoves = {
    zoom: (about, factor) => drawn.current && zoomAbout(drawn.current, about, factor),
    pan: (towards) => drawn.current && pan(drawn.current, towards),
    showAll: () => drawn.current && showAll(drawn.current),
    select: props.onBrush && select,
  };
  return (
    <PlotFrame label={props.label} moves={moves}>
      <div ref={element} />
    </PlotFrame>
  );
}
