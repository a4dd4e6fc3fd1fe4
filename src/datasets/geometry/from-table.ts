import type { Channel, Vector } from '@/api/events/types';
import type { Geometry } from '@/api/import/geometry';
import { labelKey } from '@/formats/table';
import { phaseCentreOfFace } from '@/science/geometry/pueo';
import { differenceDeg, RAD_PER_DEG } from '@/science/geometry/vectors';
import { describeColumns, type GeometryTable, isQrh } from './columns';
import { channelsOfHorns, numberHorns } from './horns';
import { identitiesIn, polNamed, readAntennaType, subarraysOfTypes } from './labels';

/** Titles of columns that would change the result, had they been understood. */
const CONSEQUENTIAL =
  /^(?!.*(err|sigma|unc|nominal|shift|change|correction|initial|prior)).*(delay|cable|boresight|t0)/;
/** The lower rings' faces lie at 2.596 m, and their phase centres at 2.296 m. */
const FACE_RADIUS_ABOVE_M = 2.5;
const FACING_WITHIN_DEG = 20;

const isCylindrical = (table: GeometryTable) => !(table.find('x') ?? table.find('y')) && !!table.find('rho');

function positionsOf(table: GeometryTable): Vector[] {
  const keys = isCylindrical(table) ? (['rho', 'phi', 'z'] as const) : (['x', 'y', 'z'] as const);
  const [a, b, z] = keys.map((key) => table.get(key).numbers()) as [Float64Array, Float64Array, Float64Array];
  if (keys[0] === 'x') return table.rows.map((_, row) => [a[row]!, b[row]!, z[row]!]);
  return table.rows.map((_, row) => {
    const phiRad = b[row]! * RAD_PER_DEG;
    return [a[row]! * Math.cos(phiRad), a[row]! * Math.sin(phiRad), z[row]!];
  });
}

/** A column without any value is as good as none. */
function filled(table: GeometryTable, key: Parameters<GeometryTable['find']>[0]) {
  const column = table.find(key);
  return column?.texts().some(Boolean) ? column : undefined;
}

function polsOf(table: GeometryTable): (string | null)[] | undefined {
  const pols = filled(table, 'pol')?.labels().map(polNamed);
  if (pols) return pols;
  const column = filled(table, 'type');
  const types = column?.texts().map(readAntennaType);
  if (!column || !types?.some(Boolean)) return undefined;
  return types.map((type, row) => type?.pol ?? column.labels()[row]!);
}

function rowChannels(table: GeometryTable): Channel[] {
  const positions = positionsOf(table);
  const [given, antennas] = [filled(table, 'channel')?.labels(), filled(table, 'antenna')?.labels()];
  const implied = given && identitiesIn(given);
  const pols = polsOf(table);
  const delays = filled(table, 'delay')?.numbers();
  const [azimuths, elevations] = (['azimuth', 'elevation'] as const).map((key) =>
    table.find(key)?.numbers({ optional: true }),
  );
  const sectors = table.find('sector')?.integers({ optional: true });
  const rings = table.find('ring')?.texts();
  const subarrays = filled(table, 'subarray')?.texts() ?? subarraysOfTypes(table.find('type')?.texts() ?? []);
  const known = (value: number | undefined) => (value === undefined || Number.isNaN(value) ? null : value);
  const isShared = antennas && new Set(antennas).size < antennas.length;
  return positions.map((positionM, row) => {
    const pol = pols?.[row] ?? implied?.[row]?.pol ?? null;
    const label = given?.[row] ?? (antennas ? antennas[row]! + (isShared ? (pol ?? '') : '') : String(row));
    return {
      label,
      antenna: antennas?.[row] ?? implied?.[row]?.antenna ?? label,
      pol,
      positionM,
      delayNs: delays?.[row] ?? 0,
      azimuthDeg: known(azimuths?.[row]),
      elevationDeg: known(elevations?.[row]),
      sector: known(sectors?.[row]) ?? implied?.[row]?.sector ?? null,
      ring: rings?.[row] ? rings[row].replace(/[.,]0+$/, '') : (implied?.[row]?.ring ?? null),
      subarray: subarrays[row] ? subarrays[row] : null,
    };
  });
}

function checkUnique(table: GeometryTable, channels: readonly Channel[]): void {
  const rowOf = new Map<string, number>();
  channels.forEach(({ label }, row) => {
    const earlier = rowOf.get(labelKey(label));
    if (earlier !== undefined) {
      const cause = `"${label}" is also on line ${table.rows[earlier]!.line}. Give each channel one row.`;
      throw (filled(table, 'channel') ?? table.get('antenna')).problem(row, cause);
    }
    rowOf.set(labelKey(label), row);
  });
}

/** Sector 1 faces azimuth 0, and the sectors are evenly spaced. */
function withSectorAzimuths(channels: Channel[]): Channel[] {
  const sectors = channels.flatMap(({ sector }) => sector ?? []);
  if (sectors.length === 0 || channels.some(({ azimuthDeg }) => azimuthDeg !== null)) return channels;
  const count = sectors.reduce((a, b) => Math.max(a, b)) + (sectors.includes(0) ? 1 : 0);
  const first = sectors.includes(0) ? 0 : 1;
  return channels.map((channel) => ({
    ...channel,
    azimuthDeg: channel.sector === null ? null : ((channel.sector - first) * 360) / count,
  }));
}

/** For a ring whose sectors were numbered from another azimuth, or the other way round, or that is not whole. */
function facesAway(channels: readonly Channel[]): boolean {
  const offsetsDeg = channels.flatMap(({ positionM: [x, y], azimuthDeg }) =>
    azimuthDeg === null ? [] : Math.abs(differenceDeg(Math.atan2(y, x) / RAD_PER_DEG, azimuthDeg)),
  );
  return 2 * offsetsDeg.filter((offset) => offset > FACING_WITHIN_DEG).length > offsetsDeg.length;
}

function positionsImplied(table: GeometryTable): 'phase' | 'face' {
  const title = (table.find('x') ?? table.find('rho'))?.title.name ?? '';
  return title.includes('face') || (isQrh(table) && !title.includes('phase')) ? 'face' : 'phase';
}

export function geometryFromTable(table: GeometryTable, chosen: 'phase' | 'face' | undefined): Geometry {
  const positions = chosen ?? positionsImplied(table);
  const rows = rowChannels(table.checked()).map((channel) =>
    positions === 'face' ? { ...channel, positionM: phaseCentreOfFace(channel.positionM) } : channel,
  );
  const isPerAntenna = rows.every(({ pol }) => pol === null) && !table.find('channel');
  const horns = isPerAntenna ? numberHorns(rows) : undefined;
  if (!horns) checkUnique(table, rows);
  const perChannel = <T>(values: ArrayLike<T> | undefined) =>
    values ? Array.from(values).flatMap((value) => (horns ? [value, value] : [value])) : null;
  const warnings = table
    .unused()
    .filter(({ title }) => CONSEQUENTIAL.test(title.wholeName))
    .map(
      ({ title }) =>
        `${table.name}: the column "${title.text}" was not used. Name it with --geometry-columns if it should be.`,
    );
  if (table.find('delay') && !filled(table, 'delay'))
    warnings.push(
      `${table.name}: the column "${table.get('delay').title.text}" is empty, so all cable delays are 0.`,
    );
  if (!chosen && horns?.some(({ positionM: [x, y] }) => Math.hypot(x, y) > FACE_RADIUS_ABOVE_M)) {
    warnings.push(
      `${table.name} was read as phase centres, but its radii are those of PUEO's horn faces. If they are, use --positions face.`,
    );
  }
  const channels = horns ? channelsOfHorns(horns) : withSectorAzimuths(rows);
  if (!horns && channels !== rows && facesAway(channels)) {
    warnings.push(
      `${table.name} gives no boresights, so its sectors were spaced evenly from azimuth 0. Most antennas then do not ` +
        'face outwards: if they should, add a column "boresight_az_deg".',
    );
  }
  const layout = isCylindrical(table) ? 'cylindrical' : 'cartesian';
  return {
    channels,
    startNs: perChannel(filled(table, 'start')?.numbers()),
    boards: perChannel(table.find('board')?.texts()),
    understood: { layout: isQrh(table) ? 'qrh' : layout, positions, columns: describeColumns(table) },
    warnings,
  };
}
