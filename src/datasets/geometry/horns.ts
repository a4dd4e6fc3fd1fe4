import type { Channel } from '@/api/events/types';

const SECTORS = 24;
const RINGS = 4;
/** The design table's extra horns look down by 30°, the main rings by 10°. */
const NADIR_BELOW_DEG = -20;

function sectorOf({ positionM: [x, y] }: Channel): number {
  const turns = Math.atan2(y, x) / (2 * Math.PI);
  return ((Math.round(turns * SECTORS) + SECTORS) % SECTORS) + 1;
}

/**
 * Numbers PUEO's horns from where they are, since no two of its tables count them alike: the sector
 * from the azimuth, the ring from the top down, and the antenna as 100 × ring + sector. Undefined
 * unless they make 24 sectors of 4 rings.
 */
export function numberHorns(horns: readonly Channel[]): Channel[] | undefined {
  const isNadir = ({ elevationDeg }: Channel) =>
    horns.length > SECTORS * RINGS && (elevationDeg ?? 0) < NADIR_BELOW_DEG;
  const main = horns.filter((horn) => !isNadir(horn));
  if (main.length !== SECTORS * RINGS) return undefined;
  const columns = Array.from({ length: SECTORS }, (_, at) =>
    main.filter((horn) => sectorOf(horn) === at + 1).sort((a, b) => b.positionM[2] - a.positionM[2]),
  );
  if (columns.some(({ length }) => length !== RINGS)) return undefined;
  return horns.map((horn) => {
    const sector = sectorOf(horn);
    const ring = isNadir(horn) ? RINGS + 1 : columns[sector - 1]!.indexOf(horn) + 1;
    return {
      ...horn,
      antenna: String(100 * ring + sector),
      sector,
      ring: String(ring),
      azimuthDeg: horn.azimuthDeg ?? ((sector - 1) * 360) / SECTORS,
      subarray: main.length === horns.length ? null : isNadir(horn) ? 'nadir' : 'main',
    };
  });
}

/** A quad-ridged horn has a channel for each polarisation. */
export function channelsOfHorns(horns: readonly Channel[]): Channel[] {
  return horns.flatMap((horn) => ['H', 'V'].map((pol) => ({ ...horn, pol, label: horn.antenna + pol })));
}
