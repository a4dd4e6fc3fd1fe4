import { type ComponentProps, useEffectEvent, useLayoutEffect, useRef } from 'react';
import { Chart, type ChartInstance } from '../plots';
import styles from './events.module.css';

type MarkedChartProps = Omit<ComponentProps<typeof Chart>, 'onCreate' | 'onDraw'> & {
  /** A ring about a point, or without `y` a cursor across the plot. */
  readonly x: number | null | undefined;
  readonly y?: number | null | undefined;
};

/** A chart with a mark that moves without the chart being drawn again. */
export function MarkedChart({ x, y, ...chartProps }: MarkedChartProps) {
  const mark = useRef<HTMLDivElement>(null);
  const chart = useRef<ChartInstance>(undefined);

  function place(drawn = chart.current) {
    chart.current = drawn;
    if (!mark.current) return;
    const [left = NaN, top = NaN] =
      drawn && !drawn.isDisposed() && typeof x === 'number'
        ? drawn.convertToPixel({ gridIndex: 0 }, [x, y ?? 0])
        : [];
    mark.current.hidden = !Number.isFinite(left + top);
    mark.current.style.translate = `${left}px ${y === undefined ? 0 : top}px`;
  }

  const follow = useEffectEvent(() => place());
  useLayoutEffect(() => follow(), [x, y]);
  return (
    <div className={styles.layers}>
      <Chart {...chartProps} onDraw={place} />
      <div ref={mark} className={y === undefined ? styles.cursor : styles.ring} />
    </div>
  );
}
