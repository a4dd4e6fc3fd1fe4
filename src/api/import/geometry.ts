import { z } from 'zod';
import type { Channel } from '../events/types';
import { option } from '../options';
import { inputPath } from '../paths';
import { value, type ValueType } from '../values';

const GEOMETRY_PRESETS = ['pueo'] as const;

export function isGeometryPreset(name: string): boolean {
  return GEOMETRY_PRESETS.some((preset) => preset === name.toLowerCase());
}

/** A preset's name, or else a file, which `serve` confines like any other path. */
export const geometryValue: ValueType<string> = {
  ...value.path('read', 'FILE_OR_PRESET'),
  schema: z.union([z.string().refine(isGeometryPreset), inputPath]),
};

const LENGTHS = ['m', 'cm', 'mm', 'km', 'in', 'ft'] as const;
const ANGLES = ['deg', 'rad'] as const;
const TIMES = ['ns', 'ps', 'us', 's'] as const;

/** What a column of a geometry table can be, and the units that it can have, the default first. */
export const GEOMETRY_ROLES = {
  channel: { label: 'Channel', units: [] },
  antenna: { label: 'Antenna', units: [] },
  pol: { label: 'Polarisation', units: [] },
  type: { label: 'Antenna type', units: [] },
  x: { label: 'x', units: LENGTHS },
  y: { label: 'y', units: LENGTHS },
  z: { label: 'z', units: LENGTHS },
  rho: { label: 'Radius, rho', units: LENGTHS },
  phi: { label: 'Position angle, phi', units: ANGLES },
  azimuth: { label: 'Boresight azimuth', units: ANGLES },
  elevation: { label: 'Boresight elevation', units: ANGLES },
  delay: { label: 'Cable delay', units: TIMES },
  start: { label: 'Start time', units: TIMES },
  sector: { label: 'Sector', units: [] },
  ring: { label: 'Ring', units: [] },
  subarray: { label: 'Subarray', units: [] },
  board: { label: 'Board', units: [] },
} as const;

export type GeometryRole = keyof typeof GEOMETRY_ROLES;

/** `x:in` is the role x in inches, and `-` a column to leave out. */
function isColumnChoice(text: string): boolean {
  const [role = '', unit, ...rest] = text.split(':');
  if (!Object.hasOwn(GEOMETRY_ROLES, role)) return text === '-';
  const units: readonly string[] = GEOMETRY_ROLES[role as GeometryRole].units;
  return rest.length === 0 && (unit === undefined || units.includes(unit));
}

const columnChoice: ValueType<string> = {
  ...value.text('ROLE[:UNIT]'),
  schema: z
    .string()
    .refine(isColumnChoice, `must list "-" or one of ${Object.keys(GEOMETRY_ROLES).join(', ')}, as in x:cm`),
  read: (text) => text.trim().toLowerCase(),
};

export const geometryOptions = {
  geometry: option(geometryValue, {
    help: 'Where the antennas are: a table, qrh.dat, a NuRadio detector file, or the preset "pueo".',
  }),
  geometryColumns: option(value.list(columnChoice), {
    help: 'What each column of the geometry table is, in order, as in channel,-,x:cm,y:cm,z:cm.',
    otherwise: 'found from the titles',
  }),
  positions: option(value.choice(['phase', 'face']), {
    help: "Whether the table gives phase centres, or the face centres of PUEO's horns.",
    otherwise: 'face for qrh.dat and for columns named so',
  }),
};

export interface GeometryColumn {
  readonly title: string;
  readonly samples: readonly string[];
  readonly role: GeometryRole | null;
  readonly unit: string | null;
}

/** How a geometry was read. */
export interface GeometryUnderstanding {
  readonly layout: 'preset' | 'qrh' | 'cartesian' | 'cylindrical' | 'nuradio';
  readonly positions: 'phase' | 'face';
  /** Empty unless it is a table. */
  readonly columns: readonly GeometryColumn[];
}

export interface Geometry {
  readonly channels: readonly Channel[];
  /** Per channel: the time of the first sample, and the digitiser board. Null when not given. */
  readonly startNs: readonly number[] | null;
  readonly boards: readonly string[] | null;
  readonly understood: GeometryUnderstanding;
  /** Guesses and omissions that the user must be told of. */
  readonly warnings: readonly string[];
}
