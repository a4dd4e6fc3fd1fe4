import type { Channel } from '@/api/events/types';

type Identity = Pick<Channel, 'antenna' | 'pol' | 'sector' | 'ring'>;

/** "vpol", "V-pol" and "vertical" are V. Other names stay as they are. */
export function polNamed(text: string): string {
  if (/^(h|h.?pol|horiz|horizontal)$/i.test(text)) return 'H';
  return /^(v|v.?pol|vert|vertical)$/i.test(text) ? 'V' : text;
}

/** RNO-G's antenna types, also within NuRadio's model names. Its surface antennas lie horizontally. */
export function readAntennaType(type: string): { pol: string; isSurface: boolean } | undefined {
  if (/lpda|surface/i.test(type)) return { pol: 'H', isSurface: true };
  if (/v.?pol|^v$|^vertical$|bicone/i.test(type)) return { pol: 'V', isSurface: false };
  return /h.?pol|^h$|^horizontal$|quadslot/i.test(type) ? { pol: 'H', isSurface: false } : undefined;
}

/** Surface antennas get a subarray of their own, so that they are never paired with those in the ice. */
export function subarraysOfTypes(types: readonly string[]): (string | null)[] {
  const surface = types.map((type) => readAntennaType(type)?.isSurface ?? false);
  return surface.map((isSurface) => (surface.includes(true) ? (isSurface ? 'surface' : 'deep') : null));
}

/** What labels say when most follow one pattern: ANITA's `09TH`, or any antenna followed by H or V. */
export function identitiesIn(labels: readonly string[]): (Identity | undefined)[] {
  const identities = labels.map((label) => {
    const [, antenna, pol] = /^(.*\d[TMB]?)[-_ ]?([HV])$/i.exec(label) ?? [];
    if (!antenna || !pol) return undefined;
    const [, sector, ring] = /^(\d\d?)([TMB])$/i.exec(antenna) ?? [];
    return {
      antenna,
      pol: pol.toUpperCase(),
      sector: sector ? Number(sector) : null,
      ring: ring?.toUpperCase() ?? null,
    };
  });
  return 2 * identities.filter(Boolean).length > labels.length ? identities : [];
}
