import type { Channel } from '@/api/events/types';

/** A cell holds one antenna's channels. */
export interface Cell {
  readonly column: number;
  readonly row: number;
  readonly label: string;
  readonly channels: readonly number[];
}

export interface CellPlan {
  readonly cells: readonly Cell[];
  readonly columns: number;
  readonly rows: number;
}

/** Cells are about this much wider than high, in a panel about twice as wide as high. */
const COLUMNS_PER_ROW = 0.7;
const MOST_SECTORS_ABREAST = 16;

function antennasOf(channels: readonly Channel[], indices: readonly number[]): number[][] {
  const antennas = new Map<string, number[]>();
  for (const index of indices) {
    const { antenna, subarray, sector, ring } = channels[index]!;
    const key = JSON.stringify(sector !== null && ring !== null ? [subarray, sector, ring] : [antenna]);
    antennas.set(key, [...(antennas.get(key) ?? []), index]);
  }
  return [...antennas.values()];
}

/** The ring antennas that fill a grid of sectors by rings; sparse rings, such as PUEO's low band, do not. */
function ringsOf(channels: readonly Channel[], antennas: readonly number[][]) {
  const placed = antennas
    .map(([index]) => channels[index!]!)
    .filter(({ sector, ring }) => sector !== null && ring !== null);
  const sectors = [...new Set(placed.map(({ sector }) => sector!))].sort((a, b) => a - b);
  const rings = [...new Set(placed.map(({ subarray, ring }) => JSON.stringify([subarray, ring])))].map(
    (key) => {
      const members = placed.filter(({ subarray, ring }) => JSON.stringify([subarray, ring]) === key);
      return {
        members,
        heightM: members.reduce((sum, { positionM }) => sum + positionM[2], 0) / members.length,
      };
    },
  );
  const full = rings.filter(({ members }) => 2 * members.length > sectors.length);
  return { sectors, rings: full.sort((a, b) => b.heightM - a.heightM).map(({ members }) => members) };
}

/** Sectors across and rings down, highest first, folded where there are many. Other antennas follow in rows. */
export function planCells(channels: readonly Channel[], indices: readonly number[]): CellPlan {
  const antennas = antennasOf(channels, indices);
  const { sectors, rings } = ringsOf(channels, antennas);
  const folds = Math.ceil(sectors.length / MOST_SECTORS_ABREAST);
  const columns =
    rings.length > 0
      ? Math.ceil(sectors.length / folds)
      : Math.max(1, Math.round(Math.sqrt(antennas.length * COLUMNS_PER_ROW)));
  let next = folds * rings.length * columns;
  const cells = antennas.map((members): Cell => {
    const channel = channels[members[0]!]!;
    const label = members.length > 1 ? channel.antenna : channel.label;
    const ring = rings.findIndex((ofRing) => ofRing.includes(channel));
    const place = ring < 0 ? next++ : sectors.indexOf(channel.sector!);
    const fold = Math.floor(place / columns);
    return {
      column: place % columns,
      row: ring < 0 ? fold : fold * rings.length + ring,
      label,
      channels: members,
    };
  });
  return { cells, columns, rows: Math.max(1, Math.ceil(next / columns)) };
}
