import { type MouseEvent, useLayoutEffect, useRef } from 'react';
import { type Size, useSize } from '../ui/useSize';
import type { Point } from './Chart';
import { createCanvas, useFigure } from './figure';
import { PlotFrame } from './PlotFrame';
import { type PlotTheme, usePlotTheme } from './theme';

interface CanvasPlotProps {
  readonly label: string;
  /** Memoise it. It draws in CSS pixels on a cleared canvas, for the screen and for export. */
  readonly draw: (context: CanvasRenderingContext2D, size: Size, theme: PlotTheme) => void;
  /** Points are in CSS pixels from the top left. */
  readonly onPick?: (point: Point, size: Size, event: MouseEvent) => void;
  readonly onHover?: (point: Point | undefined, size: Size) => void;
}

const pointOf = ({ nativeEvent }: MouseEvent): Point => [nativeEvent.offsetX, nativeEvent.offsetY];

/** A bare canvas that fills its parent, for what is too dense for a chart. */
export function CanvasPlot({ label, draw, onPick, onHover }: CanvasPlotProps) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);
  const theme = usePlotTheme();

  useLayoutEffect(() => {
    if (!size) return;
    const element = canvas.current!;
    // Setting the size also clears the canvas and its context's state.
    element.width = Math.round(size.width * devicePixelRatio);
    element.height = Math.round(size.height * devicePixelRatio);
    const context = element.getContext('2d')!;
    context.scale(devicePixelRatio, devicePixelRatio);
    draw(context, size, theme);
  }, [draw, size, theme]);

  useFigure(canvas, {
    toCanvas(wanted, scale) {
      const context = createCanvas(wanted, scale);
      draw(context, wanted, theme);
      return context.canvas;
    },
  });

  return (
    <PlotFrame label={label} moves={(onPick ?? onHover) && {}}>
      <canvas
        ref={canvas}
        onClick={(event) => size && onPick?.(pointOf(event), size, event)}
        onMouseMove={(event) => size && onHover?.(pointOf(event), size)}
        onMouseLeave={() => size && onHover?.(undefined, size)}
      />
    </PlotFrame>
  );
}
