import { basename } from 'node:path';
import { GEOMETRY_ROLES, type GeometryColumn, type GeometryRole } from '@/api/import/geometry';
import { type Assignments, type ColumnSpecs, type Table, unitNamed } from '@/formats/table';

export type GeometryTable = Table<GeometryRole>;

const axis = (name: string, ...others: string[]) => ({
  names: [
    name,
    ...['phase', 'phase centre', 'phase center', 'position', 'pos', 'ant position', 'antenna', 'ant'].flatMap(
      (word) => [`${word} ${name}`, `${name} ${word}`],
    ),
    ...others,
    ...['face', 'face centre', 'face center'].flatMap((word) => [`${word} ${name}`, `${name} ${word}`]),
  ],
  unit: 'm' as const,
});

export const CHANNEL_TITLES = [
  'channel',
  'channel id',
  'channel number',
  'channel no',
  'chan',
  'ch',
  'label',
];
export const ANTENNA_TITLES = [
  'antenna',
  'antenna id',
  'antenna number',
  'ant num',
  'ant id',
  'ant',
  'an',
  'horn',
];
export const POL_TITLES = ['pol', 'polarisation', 'polarization'];
export const SECTOR_TITLES = ['sector', 'phi sector'];

export const GEOMETRY_COLUMNS: ColumnSpecs<GeometryRole> = {
  channel: { names: [...CHANNEL_TITLES, 'channel label', 'channel name'] },
  antenna: { names: [...ANTENNA_TITLES, 'antenna name', 'name', 'id'] },
  pol: { names: POL_TITLES },
  type: { names: ['type', 'antenna type', 'ant type'] },
  x: axis('x', 'east', 'easting'),
  y: axis('y', 'north', 'northing'),
  z: axis('z', 'up', 'height'),
  rho: axis('rho', 'r', 'radius', 'horiz dist'),
  phi: { ...axis('phi', 'az center', 'az centre'), unit: 'deg' },
  azimuth: { names: ['boresight az', 'boresight azimuth', 'aper az', 'azimuth', 'az'], unit: 'deg' },
  elevation: {
    names: ['boresight el', 'boresight elev', 'boresight elevation', 'aper elev', 'elevation', 'elev', 'el'],
    unit: 'deg',
  },
  delay: { names: ['cable delay', 'delay', 'cab time delay', 'time delay', 'cable'], unit: 'ns' },
  start: { names: ['fixed t0', 't0', 'start time'], unit: 'ns' },
  sector: { names: SECTOR_TITLES },
  ring: { names: ['ring'] },
  subarray: { names: ['subarray'] },
  board: { names: ['board'] },
};

export const isQrh = (table: GeometryTable): boolean => /qrh/i.test(basename(table.name));

/** From choices such as `x:in` and `-`, which the request's schema has checked. */
export function assignmentsOf(choices: readonly string[]): Assignments<GeometryRole> {
  return choices.map((choice) => {
    const [key, unit = ''] = choice.split(':');
    return key === '-' ? null : { key: key as GeometryRole, unit: unitNamed(unit) };
  });
}

/** The table's columns as they are now understood, in the form that `assigned` takes. */
export function currentAssignments(table: GeometryTable) {
  return table.layout.titles.map((_, index) => {
    const key = table.keyAt(index);
    return key ? { key, unit: table.get(key).statedUnit } : null;
  });
}

export function describeColumns(table: GeometryTable): GeometryColumn[] {
  return currentAssignments(table).map((assignment, index) => ({
    title: table.layout.titles[index]!.text,
    samples: table.rows.slice(0, 3).map(({ cells }) => cells[index] ?? ''),
    role: assignment?.key ?? null,
    unit: assignment && (assignment.unit ?? GEOMETRY_ROLES[assignment.key].units[0] ?? null),
  }));
}
