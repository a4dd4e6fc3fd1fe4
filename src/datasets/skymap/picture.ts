// The skymaps of `skymap --out x.png`, one above the other, with axes and colour bars.
import { ticks } from 'd3-array';
import { interpolateViridis } from 'd3-scale-chromatic';
import { encode } from 'fast-png';
import { formatEventId } from '@/api/events/selection-options';
import type { Direction } from '@/api/events/types';
import { escapeMarkup } from '@/api/markup';
import type { MappedResult, Skymap } from '@/api/pointing/methods';
import type { PointingResult } from '@/api/pointing/types';
import { rasterise } from '@/formats/picture/rasterise';
import { wrapDeg } from '@/science/geometry/vectors';

const PLOT = { left: 70, top: 40, width: 1080, height: 540 };
const BAR = { left: PLOT.left + PLOT.width + 20, width: 18 };
const PANEL = { width: BAR.left + 110, height: PLOT.top + PLOT.height + 56 };
const MASKED = [200, 200, 200];
const COLOURS = Array.from({ length: 256 }, (_, level) => [
  ...Buffer.from(interpolateViridis(level / 255).slice(1), 'hex'),
]);

/** Takes values on an axis to pixels. */
interface Scale {
  readonly from: number;
  readonly to: number;
  readonly pixel: (value: number) => number;
}

function scaleOf(from: number, to: number, firstPx: number, lengthPx: number): Scale {
  return { from, to, pixel: (value) => firstPx + (lengthPx * (value - from)) / (to - from) };
}

/** Cells reach half a step beyond the first and the last node. */
function nodeScale(nodes: Float64Array, firstPx: number, lengthPx: number): Scale {
  const halfStep = nodes.length > 1 ? (nodes[1]! - nodes[0]!) / 2 : 0.5;
  return scaleOf(nodes[0]! - halfStep, nodes.at(-1)! + halfStep, firstPx, lengthPx);
}

function text(words: string, x: number, y: number, anchor: 'start' | 'middle' | 'end', turnDeg = 0): string {
  return `<text transform="translate(${x} ${y}) rotate(${turnDeg})" text-anchor="${anchor}">${escapeMarkup(words)}</text>`;
}

function image(colours: readonly (readonly number[])[], width: number, box: typeof PLOT): string {
  const png = encode({
    width,
    height: colours.length / width,
    channels: 3,
    data: Uint8Array.from(colours.flat()),
  });
  const place = `x="${box.left}" y="${box.top}" width="${box.width}" height="${box.height}"`;
  const source = `data:image/png;base64,${Buffer.from(png).toString('base64')}`;
  return `<image ${place} preserveAspectRatio="none" image-rendering="optimizeSpeed" href="${source}"/><rect ${place} fill="none" stroke="black"/>`;
}

function heading({
  phi,
  theta,
  phiError,
  thetaError,
  detected,
  ambiguous,
  problem,
  truth,
}: PointingResult): string {
  const angle = (name: string, value: number, error: number | null) =>
    `${name} ${value.toFixed(2)}°${error === null ? '' : ` ± ${error.toFixed(2)}°`}`;
  if (problem !== null) return 'could not be mapped';
  if (detected === false || phi === null || theta === null) return 'no direction';
  const found = `${angle('phi', phi, phiError)}, ${angle('theta', theta, thetaError)} (circle)${ambiguous ? ', ambiguous' : ''}`;
  return truth ? `${found}; the square is the known source` : found;
}

function axes(x: Scale, y: Scale, level: Scale, combine: string): string[] {
  const bottom = PLOT.top + PLOT.height;
  const tick = (path: string) => `<path d="${path}" stroke="black"/>`;
  const label = (value: number) => String(Number(value.toPrecision(7)));
  return [
    ...ticks(x.from, x.to, 12).flatMap((phi) => [
      tick(`M${x.pixel(phi)} ${bottom}v5`),
      text(label(wrapDeg(phi)), x.pixel(phi), bottom + 21, 'middle'),
    ]),
    ...ticks(y.from, y.to, 8).flatMap((theta) => [
      tick(`M${PLOT.left} ${y.pixel(theta)}h-5`),
      text(label(theta), PLOT.left - 8, y.pixel(theta) + 5, 'end'),
    ]),
    ...ticks(level.from, level.to, 6).map((value) =>
      text(label(value), BAR.left + BAR.width + 6, level.pixel(value) + 5, 'start'),
    ),
    text('Azimuth phi (°)', PLOT.left + PLOT.width / 2, bottom + 44, 'middle'),
    text('Angle from the zenith, theta (°)', 20, PLOT.top + PLOT.height / 2, 'middle', -90),
    text(`Correlation, ${combine} over pairs`, PANEL.width - 12, PLOT.top + PLOT.height / 2, 'middle', -90),
  ];
}

function plot({ grid, values, combine }: Skymap, { phi, theta, truth }: PointingResult): string[] {
  const [x, y] = [
    nodeScale(grid.phiDeg, PLOT.left, PLOT.width),
    nodeScale(grid.thetaDeg, PLOT.top, PLOT.height),
  ];
  const seen = values.filter((node) => !Number.isNaN(node)).sort();
  const low = seen[0] ?? 0;
  const level = scaleOf(low, Math.max(seen.at(-1) ?? 1, low + 1e-6), PLOT.top + PLOT.height, -PLOT.height);
  const colourOf = (node: number) => COLOURS[Math.round((255 * (node - low)) / (level.to - low))] ?? MASKED;
  const mark = (direction: Direction | null, shape: string) => {
    const phiDeg = direction ? x.from + wrapDeg(direction.phiDeg - x.from) : NaN;
    if (!direction || phiDeg > x.to || direction.thetaDeg < y.from || direction.thetaDeg > y.to) return '';
    return `<g transform="translate(${x.pixel(phiDeg)} ${y.pixel(direction.thetaDeg)})" fill="none" stroke-width="1.5">${shape}</g>`;
  };
  return [
    image(Array.from(values, colourOf), grid.phiDeg.length, PLOT),
    image([...COLOURS].reverse(), 1, { ...PLOT, ...BAR }),
    ...axes(x, y, level, combine),
    mark(
      phi === null || theta === null ? null : { phiDeg: phi, thetaDeg: theta },
      '<circle r="14" stroke="white"/>',
    ),
    mark(truth, '<rect x="-19" y="-19" width="38" height="38" stroke="#ff7b54"/>'),
  ];
}

export function skymapPicture(title: string, maps: readonly MappedResult[]): Promise<Uint8Array> {
  const panels = maps.map(({ result, map }, at) => {
    const name = [title, `event ${formatEventId(result)}`, result.pol].filter(Boolean).join(', ');
    const parts = [
      text(`${name}: ${heading(result)}`, PLOT.left, PLOT.top - 14, 'start'),
      ...(map ? plot(map, result) : []),
    ];
    return `<g transform="translate(0 ${at * PANEL.height})">${parts.join('')}</g>`;
  });
  const size = `width="${PANEL.width}" height="${maps.length * PANEL.height}"`;
  return rasterise(`<svg xmlns="http://www.w3.org/2000/svg" ${size} font-size="15">${panels.join('')}</svg>`);
}
