import { escapeMarkup } from '@/api/markup';
import type { Size } from '../ui/useSize';
import { createCanvas, type Figure } from './figure';
import { plotTheme } from './theme';

export type FigureFormat = 'png' | 'svg';

const LINE_PX = 15;
const MARGIN_PX = 8;
/** A wider figure is magnified rather than spread out, so that its lettering stays legible. */
const WIDEST_LAYOUT_PX = 900;

interface Page extends Size {
  readonly scale: number;
  readonly plots: readonly (Size & { x: number; y: number; figure: Figure })[];
  readonly lines: readonly { text: string; y: number }[];
}

export function figureBounds(figures: readonly Figure[]): DOMRect {
  const boxes = figures
    .map(({ element }) => element.getBoundingClientRect())
    .filter(({ width }) => width > 0);
  const [left, top] = [Math.min(...boxes.map((box) => box.left)), Math.min(...boxes.map((box) => box.top))];
  const [right, bottom] = [
    Math.max(...boxes.map((box) => box.right)),
    Math.max(...boxes.map((box) => box.bottom)),
  ];
  return new DOMRect(left, top, right - left, bottom - top);
}

const captionFont = () => `11px ${plotTheme().font}`;

function wrap(text: string, widthPx: number): string[] {
  const context = createCanvas({ width: 1, height: 1 });
  context.font = captionFont();
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const longer = `${lines.at(-1) ?? ''} ${word}`;
    if (lines.length > 0 && context.measureText(longer).width <= widthPx) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** The plots keep their places relative to each other, above the caption. */
function layOut(figures: readonly Figure[], pixels: Size, caption: string): Page {
  const scale = Math.max(1, Math.min(pixels.width / WIDEST_LAYOUT_PX, pixels.height / 300));
  const [width, height] = [pixels.width / scale, pixels.height / scale];
  const texts = wrap(caption, width - 2 * MARGIN_PX).slice(0, 5);
  const plotsHeight = height - texts.length * LINE_PX - MARGIN_PX;
  const bounds = figureBounds(figures);
  const [scaleX, scaleY] = [width / bounds.width, plotsHeight / bounds.height];
  const plots = figures.map((figure) => {
    const box = figure.element.getBoundingClientRect();
    const [x, y] = [(box.x - bounds.x) * scaleX, (box.y - bounds.y) * scaleY];
    return { figure, x, y, width: Math.round(box.width * scaleX), height: Math.round(box.height * scaleY) };
  });
  const lines = texts.map((text, at) => ({ text, y: plotsHeight + (at + 1) * LINE_PX }));
  return { width, height, scale, lines, plots: plots.filter((plot) => plot.width > 0) };
}

function toPng(page: Page): Promise<Blob> {
  const context = createCanvas(page, page.scale);
  context.fillStyle = plotTheme().surface;
  context.fillRect(0, 0, page.width, page.height);
  for (const { figure, x, y, width, height } of page.plots) {
    context.drawImage(figure.drawing.current.toCanvas({ width, height }, page.scale), x, y, width, height);
  }
  context.font = captionFont();
  context.fillStyle = plotTheme().muted;
  for (const { text, y } of page.lines) context.fillText(text, MARGIN_PX, y);
  return new Promise((resolve, reject) => {
    context.canvas.toBlob((blob) =>
      blob ? resolve(blob) : reject(new Error('the picture could not be encoded')),
    );
  });
}

function toSvg({ width, height, scale, plots, lines }: Page): string {
  const { surface, muted, font } = plotTheme();
  const drawn = plots.map(({ figure, x, y, ...size }) => {
    const { toSvg: vector, toCanvas } = figure.drawing.current;
    const inner =
      vector?.(size) ??
      `<image width="${size.width}" height="${size.height}" href="${toCanvas(size, 2 * scale).toDataURL()}"/>`;
    return `<g transform="translate(${x} ${y})">${inner}</g>`;
  });
  const lettering = `font-size="11" font-family="${escapeMarkup(font)}" fill="${muted}"`;
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${Math.round(width * scale)}" height="${Math.round(height * scale)}" viewBox="0 0 ${width} ${height}">`,
    `<rect width="100%" height="100%" fill="${surface}"/>`,
    ...drawn,
    ...lines.map(
      ({ text, y }) => `<text x="${MARGIN_PX}" y="${y}" ${lettering}>${escapeMarkup(text)}</text>`,
    ),
    '</svg>',
  ];
  // XML has no way to hold control characters.
  return svg.join('\n').replace(/[^\P{Cc}\n\t]/gu, '');
}

export async function renderFigures(
  figures: readonly Figure[],
  { format, caption, ...pixels }: Size & { readonly format: FigureFormat; readonly caption: string },
): Promise<BlobPart> {
  const page = layOut(figures, pixels, caption);
  return format === 'png' ? await toPng(page) : toSvg(page);
}
