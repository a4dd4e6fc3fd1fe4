import { createContext, type RefObject, use, useCallback, useEffect, useRef, useState } from 'react';
import type { Size } from '../ui/useSize';

/** How a plot draws itself afresh for export. `scale` is pixels per unit of `size`. */
export interface Drawing {
  readonly toCanvas: (size: Size, scale: number) => HTMLCanvasElement;
  /** Without it, an SVG holds the canvas as a picture. */
  readonly toSvg?: (size: Size) => string;
}

export interface Figure {
  readonly element: HTMLElement;
  readonly drawing: RefObject<Drawing>;
}

type Register = (figure: Figure) => () => void;

export const FigureContext = createContext<Register | undefined>(undefined);

/** The plots inside a panel. */
export function useFigureList(): [readonly Figure[], Register] {
  const [figures, setFigures] = useState<readonly Figure[]>([]);
  const register = useCallback<Register>((figure) => {
    setFigures((old) => [...old, figure]);
    return () => setFigures((old) => old.filter((other) => other !== figure));
  }, []);
  return [figures, register];
}

/** Offers a plot to the export menu of the panel around it. */
export function useFigure(element: RefObject<HTMLElement | null>, latest: Drawing): void {
  const register = use(FigureContext);
  const drawing = useRef(latest);
  useEffect(() => {
    drawing.current = latest;
  });
  useEffect(() => register?.({ element: element.current!, drawing }), [register, element]);
}

/** A canvas whose context draws in units of `scale` pixels. */
export function createCanvas({ width, height }: Size, scale = 1): CanvasRenderingContext2D {
  const canvas = document.createElement('canvas');
  canvas.width = Math.max(1, Math.round(width * scale));
  canvas.height = Math.max(1, Math.round(height * scale));
  const context = canvas.getContext('2d')!;
  context.scale(scale, scale);
  return context;
}
