import { type Geometry, type GeometryColumn, isGeometryPreset } from '@/api/import/geometry';
import { ProblemError } from '@/api/problem';
import { readSheet, Table } from '@/formats/table';
import { pueoChannels } from '@/science/geometry/pueo';
import { assignmentsOf, describeColumns, GEOMETRY_COLUMNS, type GeometryTable } from './columns';
import { geometryFromTable } from './from-table';
import { guessColumns } from './guess-columns';
import { checkAntennaCount } from './limit';
import { type Deployment, geometryFromNuRadio } from './nuradio';

export interface GeometryChoices extends Deployment {
  readonly geometryColumns?: readonly string[] | undefined;
  readonly positions?: 'phase' | 'face' | undefined;
}

const isJson = (path: string) => /\.json$/i.test(path);

/** Reads a preset, a table or a NuRadio detector file. Pass its `warnings` on to the user. */
export async function loadGeometry(fileOrPreset: string, choices: GeometryChoices = {}): Promise<Geometry> {
  if (isGeometryPreset(fileOrPreset)) {
    const understood = { layout: 'preset', positions: 'phase', columns: [] } as const;
    return { channels: pueoChannels(), startNs: null, boards: null, understood, warnings: [] };
  }
  if (isJson(fileOrPreset)) return geometryFromNuRadio(fileOrPreset, choices);
  const guesses: string[] = [];
  const table = await chosenTable(fileOrPreset, choices);
  const geometry = geometryFromTable(
    choices.geometryColumns ? table : guessColumns(table, (guess) => guesses.push(guess)),
    choices.positions,
  );
  return { ...geometry, warnings: [...guesses, ...geometry.warnings] };
}

/** The files among the inputs of a job: none for a preset. */
export const geometryFiles = (fileOrPreset: string): string[] =>
  isGeometryPreset(fileOrPreset) ? [] : [fileOrPreset];

/** The columns of a table that `loadGeometry` refuses, so that the user can say what they are. */
export async function geometryColumnsOf(
  path: string,
  geometryColumns: readonly string[] | undefined,
): Promise<GeometryColumn[]> {
  if (isJson(path)) return [];
  const table = await chosenTable(path, { geometryColumns }).catch(() =>
    chosenTable(path, { geometryColumns: [] }),
  );
  return describeColumns(table);
}

async function chosenTable(path: string, { geometryColumns }: GeometryChoices): Promise<GeometryTable> {
  const assignments = geometryColumns && assignmentsOf(geometryColumns);
  const table = new Table(await readSheet(path), GEOMETRY_COLUMNS, assignments);
  checkAntennaCount(path, table.rows.length);
  const keys = assignments?.flatMap((assignment) => assignment?.key ?? []) ?? [];
  const twice = keys.find((key, at) => keys.indexOf(key) < at);
  if (twice) throw new ProblemError('usage', `Two columns of ${path} are named as ${twice}. Leave one out.`);
  if (assignments && assignments.length > table.width) {
    const cause = `has ${table.width} columns, and --geometry-columns names ${assignments.length}`;
    throw new ProblemError('usage', `${path} ${cause}. Name each column once, in order.`);
  }
  return table;
}
