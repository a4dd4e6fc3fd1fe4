// Workbooks of Excel (.xlsx) and LibreOffice (.ods), as the CSV that saving them with full precision would give.
import { strFromU8, unzipSync } from 'fflate';
import { ProblemError } from '@/api/problem';
import { listed } from '@/api/words';
import { checkTableSize, TABLE_LIMITS } from '../limits';
import { isNumeral } from '../numerals';
import { excelGrids } from './excel';
import type { Grid } from './grid';
import { openDocumentGrids } from './open-document';

function gridsIn(bytes: Uint8Array, name: string): Grid[] {
  let unpacked = 0;
  const entries = unzipSync(bytes, {
    filter: ({ name, originalSize }) =>
      /\.(xml|rels)$/.test(name) && (unpacked += originalSize) <= TABLE_LIMITS.bytes,
  });
  checkTableSize(`${name}, once unpacked,`, 'bytes', unpacked);
  const files = Object.fromEntries(Object.entries(entries).map(([name, xml]) => [name, strFromU8(xml)]));
  const tally = { file: name, cells: 0, bytes: 0 };
  return files['content.xml'] ? openDocumentGrids(files['content.xml'], tally) : excelGrids(files, tally);
}

/** Beside a sheet of numbers, one without any is notes. */
function onlyTable(bytes: Uint8Array, name: string): Grid {
  const refusal = (cause: string) =>
    new ProblemError('invalid', `${name} ${cause}. Save the sheet that you mean as CSV, and name that file.`);
  let filled: Grid[];
  try {
    filled = gridsIn(bytes, name).filter(({ rows }) => rows.length > 0);
  } catch (error) {
    throw error instanceof ProblemError ? error : refusal('cannot be read as a workbook');
  }
  const numeric = filled.filter(({ rows }) => rows.some((cells) => cells.some((cell) => isNumeral(cell!))));
  const tables = numeric.length > 0 ? numeric : filled;
  if (tables.length === 1) return tables[0]!;
  if (tables.length === 0) throw refusal('is no workbook with cells in it');
  throw refusal(
    `has ${tables.length} sheets that could be the table (${listed(tables.map((one) => one.name))})`,
  );
}

/** Comma-separated text with a line for each row of the workbook's table. */
export function workbookText(bytes: Uint8Array, name: string): string {
  const quoted = (cell = '') =>
    (/[,"]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell).replace(/\s/g, ' ');
  return onlyTable(bytes, name)
    .rows.map((cells) => cells.map((cell) => quoted(cell)).join(','))
    .join('\n');
}
