import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type Corrections, gencalCall, parminator } from '@/api/locit/exports/corrections';
import { solutionsCsv } from '@/api/locit/exports/csv';
import { resultsTable } from '@/api/locit/exports/results-table';
import type { ExportOptions } from '@/api/locit/options';
import type { Positions } from '@/api/locit/types';
import { ProblemError } from '@/api/problem';
import { exists } from '@/datasets/locations';
import { writeSingleFile } from '@/datasets/output';
import type { Context } from '../handler';

type ExportRequest = ExportOptions & { readonly path: string; readonly overwrite: boolean };

/** Makes the texts and checks their names, so that a mistake shows before anything is written. */
export async function prepareExports(
  request: ExportRequest,
  positions: Positions,
  { warn }: Context,
): Promise<() => Promise<void>> {
  const { path, overwrite } = request;
  const heeded = ({ text, warnings }: Corrections) => {
    warnings.forEach(warn);
    return text;
  };
  const makers = [
    [request.resultsTable, () => resultsTable(positions, request.positionUnit)],
    [request.parminator, () => heeded(parminator(positions, request))],
    [request.csv, () => solutionsCsv(positions)],
    [request.gencal, () => heeded(gencalCall(positions, request))],
  ] as const;
  const files = makers.flatMap(([out, make]) => (out === undefined ? [] : [{ out, text: make() }]));
  for (const { out } of files) {
    if (files.filter((file) => resolve(file.out) === resolve(out)).length > 1) {
      throw new ProblemError('usage', `${out} is named for two exports. Give each a file of its own.`);
    }
    if (!overwrite && (await exists(out))) {
      throw new ProblemError('exists', `${out} already exists. Choose another name, or use --overwrite.`);
    }
  }
  return async () => {
    for (const { out, text } of files)
      await writeSingleFile({ out, overwrite, inputs: [path] }, (file) => writeFile(file, text));
  };
}
