import { interpolateRdBu, interpolateSinebow, interpolateViridis } from 'd3-scale-chromatic';

/** Viridis for magnitudes, diverging about zero for signed values, cyclic for phases. */
export type ColourMap = 'viridis' | 'diverging' | 'cyclic';
export type Limits = readonly [low: number, high: number];

const LEVELS = 256;
/** Values that differ by less than this share of their size are one value, rounded in different ways. */
const ROUNDING = 1e-14;
const INTERPOLATORS: Record<ColourMap, (share: number) => string> = {
  viridis: interpolateViridis,
  diverging: (share) => interpolateRdBu(1 - share),
  cyclic: interpolateSinebow,
};

/** The CSS colour at a share of the way from the low limit to the high one. */
export function colourAt(map: ColourMap, share: number): string {
  return INTERPOLATORS[map](Math.max(0, Math.min(1, share)));
}

function channelsOf(colour: string): number[] {
  if (!colour.startsWith('#')) return colour.match(/\d+/g)!.map(Number);
  return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
}

const palettes: Partial<Record<ColourMap, Uint32Array>> = {};

/** Opaque pixels as `ImageData` holds them. */
function paletteOf(map: ColourMap): Uint32Array {
  const pixelAt = (level: number) => [...channelsOf(colourAt(map, level / (LEVELS - 1))), 255];
  return (palettes[map] ??= new Uint32Array(
    Uint8Array.from(Array.from({ length: LEVELS }, (_, level) => pixelAt(level)).flat()).buffer,
  ));
}

/** The range of the finite, unmasked values; symmetric about zero for a diverging map. Never empty. */
export function automaticLimits(
  values: ArrayLike<number>,
  map: ColourMap,
  masked?: ArrayLike<number>,
): Limits {
  let [low, high] = [Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) {
    const value = values[at]!;
    if (!Number.isFinite(value) || masked?.[at]) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  if (low > high) return map === 'diverging' ? [-1, 1] : [0, 1];
  const reach = Math.max(-low, high) || 1;
  if (map === 'diverging') return [-reach, reach];
  return high - low > ROUNDING * reach ? [low, high] : [low - reach / 2, high + reach / 2];
}

/** How many significant digits give the range between two limits to `digitsOfRange`. */
export function digitsFor([low, high]: Limits, digitsOfRange: number): number {
  const shared = Math.floor(Math.log10(Math.max(-low, high) / (high - low) || 1));
  return Math.min(17, digitsOfRange + Math.max(0, shared));
}

const MISSING_PIXEL = new Uint32Array(Uint8Array.of(140, 144, 152, 255).buffer)[0]!;

/** A pixel per value. Masked cells are left clear, and missing ones (NaN) are grey. */
export function colourPixels(
  values: ArrayLike<number>,
  map: ColourMap,
  [low, high]: Limits,
  masked?: ArrayLike<number>,
): Uint8ClampedArray<ArrayBuffer> {
  const palette = paletteOf(map);
  const pixels = new Uint32Array(values.length);
  const levelsPerUnit = LEVELS / (high - low);
  for (let at = 0; at < values.length; at++) {
    if (masked?.[at]) continue;
    const level = Math.max(0, Math.min(LEVELS - 1, Math.floor((values[at]! - low) * levelsPerUnit)));
    pixels[at] = Number.isNaN(level) ? MISSING_PIXEL : palette[level]!;
  }
  return new Uint8ClampedArray(pixels.buffer);
}
