import { stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { isGeometryPreset } from '@/api/import/geometry';
import type { ImportOptions } from '@/api/import/options';
import type { ImportSurvey, TableRole } from '@/api/import/types';
import { ProblemError } from '@/api/problem';
import { filesOf, findParts, type Part } from '@/datasets/import/find';
import type { SortedParts } from '@/datasets/import/sort-parts';
import { exists } from '@/datasets/locations';
import type { Context } from '../handler';

type Access = Pick<Context, 'pool' | 'checkPath' | 'signal'>;

/** Past this, the provenance names the folders that were given, and not each file. */
const MOST_FILES_NAMED = 64;

/** The tables that the options name. */
function tablesOf({ geometry, channelMap, startTimes, eventList, sources }: ImportOptions): string[] {
  const file = geometry !== undefined && !isGeometryPreset(geometry) ? geometry : undefined;
  return [file, channelMap, startTimes, eventList, sources].filter((path) => path !== undefined);
}

/** Folders and links lead to files that the request did not name, so each is checked. */
async function findAndSort(
  paths: readonly string[],
  tables: readonly string[],
  context: Access,
): Promise<SortedParts> {
  const parts = await findParts(paths);
  for (const path of new Set(parts.flatMap(filesOf))) await context.checkPath({ path, access: 'read' });
  return context.pool.run('import.sort', { parts, tables }, { signal: context.signal });
}

export async function findRecordings(
  inputs: readonly string[],
  options: ImportOptions,
  context: Access & Pick<Context, 'warn'>,
): Promise<Part[]> {
  const { recordings, others } = await findAndSort(inputs, tablesOf(options), context);
  const named = others.map(({ part }) => part).filter(({ path, given }) => path === given);
  // Files that were named, and seem to be something else, are read all the same: that says what is wrong.
  if (recordings.length === 0 && named.length > 0) return named;
  const barren = inputs.find((input) => ![...recordings, ...named].some(({ given }) => given === input));
  if (recordings.length === 0) {
    throw new ProblemError(
      'invalid',
      `${barren ?? 'The selection'} holds nothing to import. Name ROOT files or run folders of PUEO or RNO-G, raw packets (.wfs), ` +
        'NumPy arrays or text waveforms.',
    );
  }
  if (named.length > 0) {
    const names = named
      .slice(0, 3)
      .map(({ path }) => basename(path))
      .join(', ');
    context.warn(
      `${names}${named.length > 3 ? ` and ${named.length - 3} more` : ''}: not recordings, so left out.`,
    );
  }
  if (barren !== undefined && (await stat(barren)).isDirectory())
    context.warn(`${barren} adds no recordings.`);
  return recordings;
}

/** Every file and folder that an import reads, and the shorter list that its provenance names. */
export function inputsOf(parts: readonly Part[], options: ImportOptions): { all: string[]; named: string[] } {
  const [files, tables] = [[...new Set(parts.flatMap(filesOf))], tablesOf(options)];
  const given = parts.map((part) => part.given);
  const named = files.length <= MOST_FILES_NAMED ? files : new Set(given);
  return { all: [...new Set([...given, ...files, ...tables])], named: [...named, ...tables] };
}

/** A free name beside the input. */
async function suggestOutput(input: string): Promise<string> {
  const stem = basename(resolve(input)).replace(
    /(\.(root|wfs|dat|gz|zstd?|np[yz]|waveform|csv|tsv|txt))+$/i,
    '',
  );
  const folder = dirname(resolve(input));
  for (let copy = 1; ; copy++) {
    const path = join(folder, `${stem}${copy > 1 ? `.events-${copy}` : ''}.zarr`);
    if (!(await exists(path))) return path;
  }
}

export async function survey(paths: readonly string[], context: Access): Promise<ImportSurvey> {
  const { recordings, others } = await findAndSort(paths, [], context);
  // A table that was dropped is meant. One that lies in a dropped folder is offered if it has no rival.
  const tableFor = (role: TableRole) => {
    const all = others.filter(({ content }) => content === role).map(({ part }) => part);
    return (all.find(({ path, given }) => path === given) ?? (all.length === 1 ? all[0] : undefined))?.path;
  };
  const inputs = [...new Set(recordings.map(({ given }) => given))];
  return {
    inputs,
    tables: {
      geometry: tableFor('geometry'),
      channelMap: tableFor('channelMap'),
      startTimes: tableFor('startTimes'),
    },
    out: inputs[0] === undefined ? null : await suggestOutput(inputs[0]),
  };
}
