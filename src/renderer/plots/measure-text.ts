// Chromium keeps every text that a canvas measures until that canvas is next drawn, up to some 50 MB.
// ECharts measures on one that never is, so it is given one that is replaced now and then.

const MEASURES_PER_CANVAS = 500;

let context: CanvasRenderingContext2D | undefined;
let measures = 0;

export function measureText(text: string, font = '12px sans-serif'): TextMetrics {
  if (!context || measures++ % MEASURES_PER_CANVAS === 0)
    context = document.createElement('canvas').getContext('2d')!;
  context.font = font;
  return context.measureText(text);
}
