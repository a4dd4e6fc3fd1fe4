import { group } from 'd3-array';
import type { Channel } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { type Column, type ColumnSpecs, labelKey, readTable, type Table } from '@/formats/table';
import { isMissing } from '@/formats/table/numerals';
import { ANTENNA_TITLES, CHANNEL_TITLES, POL_TITLES, SECTOR_TITLES } from '../geometry/columns';
import { polNamed } from '../geometry/labels';
import { CHANNELS_PER_SLOT, EMPTY_SLOTS } from './pueo/conventions';
import type { RecordedChannels } from './recording';

export const MAP_COLUMNS = {
  raw: { names: ['raw channel', 'raw', 'digitiser channel', 'digitizer channel'] },
  volts: { names: ['volts channel', 'volts index'] },
  slotChannel: { names: ['surf channel', 'surf chan', 'board channel', 'board chan', 'slot channel'] },
  slot: { names: ['slot', 'surf', 'surf slot'] },
  recorded: {
    names: [
      'recorded channel',
      'global channel',
      'global chan',
      'index',
      'channel index',
      ...CHANNEL_TITLES.filter((title) => title !== 'label'),
      'column',
    ],
  },
  label: { names: ['label', 'channel label', 'channel'] },
  antenna: { names: ANTENNA_TITLES },
  antennaIndex: { names: ['ant idx', 'antenna index', 'ant index'] },
  ring: { names: ['ring'] },
  sector: { names: SECTOR_TITLES },
  pol: { names: POL_TITLES },
} as const satisfies ColumnSpecs<string>;

type MapTable = Table<keyof typeof MAP_COLUMNS>;

/** A stored channel: where its samples come from, and which row of the geometry describes it. */
export interface Link {
  readonly recorded: number;
  readonly geometryIndex: number;
  readonly channel: Channel;
}

const isUnused = (cell: string) => isMissing(cell) || /^(unused|empty|spare|nc|-1)$/i.test(cell);
/** Rings 5 to 8 are PUEO's low-frequency antennas, which a geometry of the horns does not have. */
const isLowFrequency = (name: string) => /^[5-8]\d\d[HV]?$|^LF/i.test(name);

export function readChannelMap(path: string): Promise<MapTable> {
  return readTable(path, MAP_COLUMNS, {
    withoutHeader: [
      ['recorded', 'label'],
      ['recorded', 'antenna', 'pol'],
    ],
  });
}

/** The column of recorded channels, and the index that each row gives. */
function recordedIndices(table: MapTable, { count, names, pueoOrder }: RecordedChannels): [Column, number[]] {
  const column =
    (pueoOrder && table.find(pueoOrder)) ??
    table.find('recorded') ??
    (pueoOrder ? undefined : table.find('raw'));
  const [slots, onBoard] = [table.find('slot'), table.find('slotChannel')];
  if (!column && slots && onBoard && pueoOrder !== 'volts') {
    const within = onBoard.integers();
    const beyond = within.findIndex((channel) => channel < 0 || channel >= CHANNELS_PER_SLOT);
    if (beyond >= 0) throw onBoard.problem(beyond, "a board's channels are 0 to 7. Count them from 0.");
    return [slots, Array.from(slots.integers(), (slot, row) => CHANNELS_PER_SLOT * slot + within[row]!)];
  }
  if (!column && pueoOrder && (table.find('raw') ?? table.find('volts') ?? slots)) {
    throw new ProblemError(
      'invalid',
      `${table.name} has no column "${pueoOrder}_channel". These files hold ${count} channels in the ${pueoOrder} order, ` +
        'and one index means different antennas in the raw and the volts order. Add that column.',
    );
  }
  const given = column ?? table.get('recorded');
  const keys = names?.map(labelKey) ?? [];
  const byName = given.labels().map((label) => keys.indexOf(labelKey(label)));
  return [given, byName.some((index) => index >= 0) ? byName : Array.from(given.integers())];
}

/** The column that names the antennas, and each row's antenna or label; '' where it is unused. */
function antennasOf(table: MapTable, geometry: readonly Channel[]): [Column, string[]] {
  const [ring, sector, index] = [table.find('ring'), table.find('sector'), table.find('antennaIndex')];
  const named = table.find('antenna') ?? table.find('label');
  const cells = (column: Column) => column.texts().map((cell) => (isUnused(cell) ? '' : cell));
  if (!named && ring && sector) {
    const sectors = cells(sector);
    const antennaAt = (name: string, row: number) =>
      geometry.find(
        (one) =>
          one.sector === Number(labelKey(sectors[row]!)) && labelKey(one.ring ?? '') === labelKey(name),
      )?.antenna ?? name + sectors[row]!.padStart(2, '0');
    return [ring, cells(ring).map((name, row) => name && antennaAt(name, row))];
  }
  if (!named && index) {
    const number = (at: number) =>
      at < 96 ? String(100 * ((at % 4) + 1) + Math.floor(at / 4) + 1) : `LF${at}`;
    return [index, Array.from(index.integers({ optional: true }), (at) => (at >= 0 ? number(at) : ''))];
  }
  return [named ?? table.get('antenna'), cells(named ?? table.get('antenna'))];
}

/** PUEO counts H as 0 and V as 1. */
function polsOf(table: MapTable, isPueo: boolean): string[] | undefined {
  const pueoPol = (cell: string) => (isPueo ? { 0: 'H', 1: 'V' }[labelKey(cell)] : undefined);
  return table
    .find('pol')
    ?.texts()
    .map((cell) => (isUnused(cell) ? '' : (pueoPol(cell) ?? polNamed(cell))));
}

/** A geometry with a row per antenna serves each polarisation that the map names. */
function channelFinder(
  geometry: readonly Channel[],
): (name: string, pol: string) => Omit<Link, 'recorded'> | string {
  const byAntenna = group(geometry, ({ antenna }) => labelKey(antenna));
  const byLabel = group(geometry, ({ label }) => labelKey(label));
  return (name, pol) => {
    const candidates = byAntenna.get(labelKey(name)) ?? byLabel.get(labelKey(name));
    if (!candidates)
      return `the geometry has no antenna "${name}". Its antennas are named like "${geometry[0]!.antenna}".`;
    const fitting = candidates.filter(
      (one) => !pol || one.pol === null || labelKey(one.pol) === labelKey(pol),
    );
    if (fitting.length === 0)
      return `antenna ${name} has no polarisation "${pol}" in the geometry. Correct the row.`;
    if (fitting.length > 1)
      return `antenna ${name} has several channels. Give its polarisation in a column "pol".`;
    const found = fitting[0]!;
    const channel = found.pol === null && pol ? { ...found, pol, label: found.label + pol } : found;
    return { geometryIndex: geometry.indexOf(found), channel };
  };
}

export function linksOfMap(
  table: MapTable,
  recorded: RecordedChannels,
  geometry: readonly Channel[],
  warn: (message: string) => void,
): Link[] {
  const [indexColumn, indices] = recordedIndices(table, recorded);
  const [antennaColumn, antennas] = antennasOf(table, geometry);
  const pols = polsOf(table, recorded.pueoOrder !== undefined);
  const findChannel = channelFinder(geometry);
  const links: Link[] = [];
  const lineOf = new Map<number | string, number>();
  const claim = (key: number | string, what: string, column: Column, row: number) => {
    if (lineOf.has(key))
      throw column.problem(row, `${what} is also on line ${lineOf.get(key)!}. Each may appear once.`);
    lineOf.set(key, table.rows[row]!.line);
  };
  antennas.forEach((name, row) => {
    const index = indices[row]!;
    if (!name && pols?.[row] && !antennaColumn.texts()[row] && antennas[row - 1]) {
      warn(
        `${table.name} has rows with a polarisation and no antenna, which were left out. Name the antenna in each row.`,
      );
    }
    if (!name) return;
    if (index < 0 || index >= recorded.count) {
      throw indexColumn.problem(
        row,
        `the files have no such channel: they have ${recorded.count}, counted from 0. Use a map made for these files.`,
      );
    }
    const found = findChannel(name, pols?.[row] ?? '');
    if (typeof found === 'string') {
      if (!recorded.pueoOrder || !isLowFrequency(name)) throw antennaColumn.problem(row, found);
      warn(
        `${table.name} names low-frequency antennas that the geometry does not have, so they were left out.`,
      );
      return;
    }
    claim(index, `channel ${index}`, indexColumn, row);
    claim(found.channel.label, found.channel.label, antennaColumn, row);
    links.push({ ...found, recorded: index });
  });
  if (links.length === 0) {
    throw new ProblemError(
      'invalid',
      `${table.name} gives no channel an antenna. Fill in its columns "antenna" and "pol".`,
    );
  }
  if (
    recorded.pueoOrder === 'raw' &&
    links.some((link) => EMPTY_SLOTS.includes(Math.floor(link.recorded / CHANNELS_PER_SLOT)))
  ) {
    warn(
      `${table.name} uses channels of slot 20 or 27, which were empty in flight. Check that it is a map of the raw order.`,
    );
  }
  return links.sort(
    (a, b) => a.geometryIndex - b.geometryIndex || a.channel.label.localeCompare(b.channel.label),
  );
}
