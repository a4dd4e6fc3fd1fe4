import { readdir, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { toDictionary } from '@/api/holography/dictionary';
import type { ObservationPlan } from '@/api/holography/types';
import { layOutArray } from '@/datasets/holography/array-layout';
import { writeSingleFile } from '@/datasets/output';
import type { Context } from '../handler';
import {
  type Given,
  givenMaps,
  inputsOf,
  type SelectionRequest,
  selectMaps,
  study,
  type Study,
} from './selection';

/** The screen asks again at each change of an option, and the tables take seconds to go through. */
let last: { key: string; study: Study; warnings: readonly string[] } | undefined;

async function folderStamp(folder: string): Promise<string> {
  const names = await readdir(folder).catch(() => []);
  const found = await Promise.all(names.map((name) => stat(join(folder, name)).catch(() => undefined)));
  return [
    folder,
    ...found.map((file) => `${file?.ino ?? ''}/${file?.size ?? ''}/${file?.mtimeMs ?? ''}`),
  ].join();
}

async function rememberedStudy(request: SelectionRequest, given: Given, context: Context): Promise<Study> {
  const tables = ['', 'POINTING', 'ANTENNA', 'STATE'].map((name) => join(request.path, name));
  const stamps = await Promise.all([...tables, request.pointName ?? ''].map(folderStamp));
  const key = JSON.stringify([stamps, given === undefined]);
  if (last?.key !== key) {
    const warnings: string[] = [];
    last = {
      key,
      warnings,
      study: await study(request, given, { ...context, warn: (message) => warnings.push(message) }),
    };
  }
  last.warnings.forEach(context.warn);
  return last.study;
}

export async function plan(
  request: SelectionRequest & { out?: string | undefined; overwrite: boolean },
  context: Context,
): Promise<ObservationPlan> {
  const given = await givenMaps(request);
  const studied = await rememberedStudy(request, given, context);
  const dictionary = toDictionary(await selectMaps(studied, request, given, context));
  const { out, overwrite } = request;
  if (out !== undefined)
    await writeSingleFile({ out, overwrite, inputs: inputsOf(request), signal: context.signal }, (file) =>
      writeFile(file, `${JSON.stringify(dictionary)}\n`),
    );
  const { telescope, antennas, antennaIds, setups, scans, dataColumns } = studied.observation;
  return {
    telescope,
    dataColumns,
    dictionary,
    antennas: layOutArray(antennas.filter((_, id) => antennaIds.includes(id))),
    ddis: setups.map(({ ddi, frequenciesHz, pols }) => ({
      ddi,
      pols,
      frequencyHz: (frequenciesHz[0]! + frequenciesHz.at(-1)!) / 2,
      channels: frequenciesHz.length,
      scans: scans.filter((scan) => scan.ddi === ddi).map(({ scan }) => scan),
    })),
  };
}
