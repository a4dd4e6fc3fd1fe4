import { basename, resolve } from 'node:path';
import type { TableRole } from '@/api/import/types';
import { readSheet, Table } from '@/formats/table';
import { isNumeral } from '@/formats/table/numerals';
import { GEOMETRY_COLUMNS, isQrh } from '../geometry/columns';
import { MAP_COLUMNS } from './channel-map';
import type { Part } from './find';
import { START_COLUMNS } from './start-times';
import { TEXT_COLUMNS } from './text';
import { firstUneven } from './time-axis';

type Content = TableRole | 'waveforms' | 'other';

/** Enough for the tables that lie beside any recordings. Later files are taken to be like the last one. */
const MOST_TABLES_READ = 40;
/** Without a header, a counting first column with fewer rows than this numbers antennas, not samples. */
const FEWEST_COUNTED_SAMPLES = 250;

function contentWithoutHeader(table: Table<string>): Content {
  const cells = table.rows[0]!.cells.filter(Boolean);
  if (table.width > 7) return cells.every(isNumeral) ? 'waveforms' : 'other';
  if (cells.filter(isNumeral).length < 3)
    return cells.length > 1 && !cells.every(isNumeral) ? 'channelMap' : 'other';
  if (table.rows.length >= FEWEST_COUNTED_SAMPLES) return 'waveforms';
  const first = isNumeral(cells[0]!) ? table.at(0).numbers() : undefined;
  return first && table.rows.length >= 32 && firstUneven(first) < 0 && !first.every(Number.isInteger)
    ? 'waveforms'
    : 'geometry';
}

async function contentOfTable(path: string): Promise<Content> {
  const sheet = await readSheet(path);
  const geometry = new Table(sheet, GEOMETRY_COLUMNS, []).layout.header
    ? new Table(sheet, GEOMETRY_COLUMNS)
    : undefined;
  const text = new Table(sheet, TEXT_COLUMNS);
  if (geometry && (isQrh(geometry) || (geometry.find('z') && (geometry.find('x') ?? geometry.find('rho')))))
    return 'geometry';
  if (!text.layout.header) return /qrh/i.test(basename(path)) ? 'geometry' : contentWithoutHeader(text);
  const map = new Table(sheet, MAP_COLUMNS);
  const has = (...keys: (keyof typeof MAP_COLUMNS)[]) => keys.some((key) => map.find(key));
  if (has('raw', 'volts', 'recorded', 'slot') && has('antenna', 'antennaIndex', 'label', 'ring'))
    return 'channelMap';
  const starts = new Table(sheet, START_COLUMNS);
  if (starts.layout.titles.some(({ name }) => /^board\d/.test(name))) return 'startTimes';
  if (starts.find('start') && (starts.find('channel') ?? starts.find('board'))) return 'startTimes';
  const events = text.find('event')?.texts();
  const isNumeric = text.rows.length >= 8 && text.rows[0]!.cells.filter(Boolean).every(isNumeral);
  return isNumeric && (!events || events[0] === events[1]) && text.unused().length > 1
    ? 'waveforms'
    : 'other';
}

export interface SortedParts {
  readonly recordings: Part[];
  /** The rest, by what they seem to be. */
  readonly others: { readonly part: Part; readonly content: Content }[];
}

/** Tells recordings from the tables that lie among them. `tables` are known to be none. */
export async function sortParts(
  parts: readonly Part[],
  tables: readonly string[] = [],
): Promise<SortedParts> {
  const known = new Set(tables.map((path) => resolve(path)));
  const sorted: { part: Part; content: Content }[] = [];
  let [read, last]: [number, Content] = [0, 'other'];
  for (const part of parts.filter(({ path }) => !known.has(resolve(path)))) {
    const name = basename(part.path);
    let content: Content = 'waveforms';
    if (part.kind === 'detector') content = 'geometry';
    // ANITA's archive keeps each event's coherent sum beside it.
    else if (/\.waveform$/i.test(name)) content = name.startsWith('csw') ? 'other' : 'waveforms';
    else if (part.kind === 'table') {
      const isLikeLast =
        read++ >= MOST_TABLES_READ && shapeOf(name) === shapeOf(basename(sorted.at(-1)!.part.path));
      content = last = isLikeLast ? last : await contentOfTable(part.path).catch(() => 'other' as const);
    }
    sorted.push({ part, content });
  }
  // Beside an instrument's own files, text columns and arrays in a folder are notes and results.
  const isOwn = ({ kind, path }: Part) => (kind !== 'table' && kind !== 'numpy') || /\.waveform$/i.test(path);
  const candidates = sorted.filter(({ content }) => content === 'waveforms').map(({ part }) => part);
  const best = [isOwn, ({ kind }: Part) => kind === 'numpy'].find((test) => candidates.some(test));
  const recordings = candidates.filter((part) => !best || best(part) || part.path === part.given);
  const taken = new Set(recordings);
  return { recordings, others: sorted.filter(({ part }) => !taken.has(part)) };
}

const shapeOf = (name: string) => name.replace(/\d+/g, '0');
