import type { ECElementEvent } from 'echarts/core';
import { useEffect, useRef } from 'react';
import type { ChartInstance } from './echarts';
import styles from './plots.module.css';
import { type ChartHooks, type OptionSource, useChart } from './useChart';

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

function pointAt(
  chart: ChartInstance,
  { offsetX, offsetY }: { offsetX: number; offsetY: number },
): Point | undefined {
  if (!chart.containPixel({ gridIndex: 0 }, [offsetX, offsetY])) return undefined;
  return chart.convertFromPixel({ gridIndex: 0 }, [offsetX, offsetY]) as unknown as Point;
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
  useChart(element, props.option, {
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
  return (
    <div className={styles.plot} role="img" aria-label={props.label}>
      <div ref={element} />
    </div>
  );
}
