// What a gain table's subtables say of its antennas, sources, windows and telescope.
import type { Vector } from '@/api/events/types';
import type { Antenna, Source } from '@/api/locit/types';
import { ProblemError } from '@/api/problem';
import { isRecord, KeywordArray } from '@/formats/casa/keywords';
import type { Column, Table } from '@/formats/casa/table';
import { cellIn } from '../table/units';

const SECONDS_PER_DAY = 86400;
/** ICRS differs from J2000 by 0.02 arcseconds. */
const FIXED_FRAMES = ['J2000', 'ICRS'];
const CIRCULAR_FEEDS = /VLA|VLBA|EVN|MERLIN/i;
const LINEAR_FEEDS = /ALMA|MeerKAT|KAT-7|ATCA|ASKAP|WSRT|LOFAR|MWA/i;

export const toMjd = (seconds: number): number => seconds / SECONDS_PER_DAY;

function textsOf(table: Table, name: string): string[] {
  const texts = table.has(name) ? table.column(name).strings() : new Array<string>(table.rows).fill('');
  return texts.map((text) => text.trim());
}

function cellOf(table: Table, name: string, row: number): Float64Array {
  return table.has(name) ? table.column(name).numbers(row, 1) : new Float64Array();
}

export function readAntennas(gains: Table, referenceId: number): Antenna[] {
  const table = gains.subtable('ANTENNA');
  const [stations, mounts] = [textsOf(table, 'STATION'), textsOf(table, 'MOUNT')];
  const vector = ([x = 0, y = 0, z = 0]: Float64Array): Vector => [x, y, z];
  const taken = new Set<string>();
  return textsOf(table, 'NAME').map((given, id) => {
    let name = given || String(id);
    while (taken.has(name)) name += `-${id}`;
    taken.add(name);
    const [positionM, offsetM] = [vector(cellOf(table, 'POSITION', id)), vector(cellOf(table, 'OFFSET', id))];
    return {
      id,
      name,
      station: stations[id]!,
      mount: mounts[id]!,
      positionM,
      offsetM,
      reference: id === referenceId,
    };
  });
}

/** A column's frame is one keyword, or a code for each row in another column. */
function frameOf(table: Table, { keywords: { MEASINFO } }: Column, row: number): string {
  if (!isRecord(MEASINFO)) return 'J2000';
  const { Ref, VarRefCol, TabRefTypes, TabRefCodes } = MEASINFO;
  if (typeof VarRefCol !== 'string') return typeof Ref === 'string' ? Ref : 'J2000';
  const column = table.column(VarRefCol);
  if (column.type === 'String') return column.strings(row, 1)[0]!;
  const code = column.numbers(row, 1)[0]!;
  const isListed = TabRefTypes instanceof KeywordArray && TabRefCodes instanceof KeywordArray;
  const name = isListed
    ? TabRefTypes.values[TabRefCodes.values.indexOf(code)]
    : { 0: 'J2000', 21: 'ICRS' }[code];
  return typeof name === 'string' ? name : `frame ${code}`;
}

/** The fields with a fixed place on the sky, and why each of the others has none. */
export function readSources(gains: Table): { sources: Source[]; unusable: Map<number, string> } {
  const table = gains.subtable('FIELD');
  const directions = table.column('PHASE_DIR');
  const [sources, unusable] = [[] as Source[], new Map<number, string>()];
  const ephemerides = table.has('EPHEMERIS_ID') ? table.column('EPHEMERIS_ID').numbers() : new Float64Array();
  // A column that was never filled is zero throughout, where CASA would write −1.
  const isFilled = table.rows === 1 || ephemerides.some((id) => id !== 0);
  for (const [id, name] of textsOf(table, 'NAME').entries()) {
    const [raRad = NaN, decRad = NaN] = cellIn('rad', directions, id);
    const frame = frameOf(table, directions, id);
    if (!FIXED_FRAMES.includes(frame)) unusable.set(id, `${name} is given in ${frame}, not in J2000 or ICRS`);
    else if (!Number.isFinite(raRad + decRad)) unusable.set(id, `${name} has no direction`);
    else if (isFilled && (ephemerides[id] ?? -1) >= 0) unusable.set(id, `${name} moves by an ephemeris`);
    else sources.push({ id, name, j2000: { raRad: raRad < 0 ? raRad + 2 * Math.PI : raRad, decRad } });
  }
  return { sources, unusable };
}

/** The phases belong to CHAN_FREQ. astrohack takes REF_FREQUENCY, which can be gigahertz away. */
export function readWindow(table: Table, ddi: number, asAstrohack: boolean) {
  const hertz = (name: string) => (table.has(name) ? cellIn('Hz', table.column(name), ddi)[0] : undefined);
  const frequencyHz = (asAstrohack ? undefined : hertz('CHAN_FREQ')) ?? hertz('REF_FREQUENCY') ?? NaN;
  if (!(frequencyHz > 0 && Number.isFinite(frequencyHz))) {
    throw new ProblemError(
      'invalid',
      `${table.path} gives window ${ddi} no frequency. Choose other windows with --ddi.`,
    );
  }
  return { ddi, frequencyHz, bandwidthHz: hertz('CHAN_WIDTH') ?? 0 };
}

/** A gain table does not name its polarisations. P0 and P1 stand for those of an unknown telescope. */
function polarisationsOf({ keywords: { PolBasis } }: Table, telescope: string): string[] {
  const basis = typeof PolBasis === 'string' ? PolBasis.toLowerCase() : '';
  if (basis === 'linear') return ['X', 'Y'];
  if (basis === 'circular' || CIRCULAR_FEEDS.test(telescope)) return ['R', 'L'];
  return LINEAR_FEEDS.test(telescope) ? ['X', 'Y'] : ['P0', 'P1'];
}

export function readTelescope(gains: Table, [firstMjd, lastMjd]: readonly [number, number]) {
  const table = gains.hasSubtable('OBSERVATION') ? gains.subtable('OBSERVATION') : undefined;
  const telescope = (table && textsOf(table, 'TELESCOPE_NAME')[0]) ?? '';
  const [startMjd = NaN, endMjd = NaN] = table?.rows ? cellOf(table, 'TIME_RANGE', 0).map(toMjd) : [];
  const isCredible = Math.abs(startMjd - firstMjd) < 1 && Math.abs(endMjd - lastMjd) < 1;
  const timeRangeMjd = isCredible ? ([startMjd, endMjd] as const) : ([firstMjd, lastMjd] as const);
  return { telescope, timeRangeMjd, polarisations: polarisationsOf(gains, telescope) };
}
