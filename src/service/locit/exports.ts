import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { EXPORT_FORMATS, exportText } from '@/api/locit/exports/formats';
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
  { warn, signal }: Context,
): Promise<() => Promise<void>> {
  const { path, overwrite } = request;
  const files = EXPORT_FORMATS.flatMap((format) => {
    const out = request[format];
    return out === undefined ? [] : [{ out, ...exportText(format, positions, request) }];
  });
  files.flatMap(({ warnings }) => warnings).forEach(warn);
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
      await writeSingleFile({ out, overwrite, inputs: [path], signal }, (file) => writeFile(file, text));
  };
}
