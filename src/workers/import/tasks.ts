import type { ImportOptions } from '@/api/import/options';
import type { Part } from '@/datasets/import/find';
import { previewImport, templateFor } from '@/datasets/import/preview';
import { sortParts } from '@/datasets/import/sort-parts';
import { abandon, begin, step } from './conversion';
import { chooseEvents, judge, measure } from './quality';

interface Chosen {
  readonly parts: readonly Part[];
  readonly options: ImportOptions;
}

export const tasks = {
  'import.sort': ({ parts, tables }: { parts: readonly Part[]; tables: readonly string[] }) =>
    sortParts(parts, tables),
  'import.preview': ({ parts, options }: Chosen) => previewImport(parts, options),
  'import.template': ({ parts, options }: Chosen) => templateFor(parts, options),
  'import.begin': begin,
  'import.step': step,
  'import.abandon': abandon,
  'import.chooseEvents': chooseEvents,
  'import.measure': measure,
  'import.judge': judge,
};
