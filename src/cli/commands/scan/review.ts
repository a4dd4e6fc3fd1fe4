import { option, pickOptions, workerOptions } from '@/api/options';
import { isoTime } from '@/api/pointing/result-json';
import { ProblemError } from '@/api/problem';
import { MOST_PAGE_ROWS } from '@/api/scan/methods';
import { exportOptions } from '@/api/scan/options';
import { queryOptions } from '@/api/scan/query';
import type { TableRow } from '@/api/scan/table';
import { describeCounts, describeResidual, resultsOf } from '@/api/scan/words';
import { counted } from '@/api/words';
import { value } from '@/api/values';
import { defineCommand } from '../../command';
import { printDiagnostic, printText } from '../../output';
import { JsonResults, tablePrinter } from './results';

const limit = option(value.integer({ min: 0 }), { help: 'Print at most this many rows.', otherwise: 'all' });

const rowJson = (row: TableRow) => ({ ...row, time: isoTime(row.time as number | null) });

export const command = defineCommand({
  name: 'review',
  usage: '<scan>',
  summary: 'Filter and sort the results of a scan, then print them or save them.',
  options: { ...queryOptions, limit, ...exportOptions, ...workerOptions },
  async run({ args, options, json, signal, call, print }) {
    const { out, as, overwrite } = options;
    if (out === undefined && as !== undefined) throw new ProblemError('usage', '--as needs --out.');
    if (out !== undefined && options.limit !== undefined) {
      throw new ProblemError('usage', '--limit shortens what is printed. To save fewer rows, use --where.');
    }
    const path = args[0]!;
    const { revision, rows, plannedRows, warnings } = await call('scan.open', { path });
    if (rows < plannedRows) {
      printDiagnostic(`Warning: ${path} is unfinished: it has ${rows} of its ${plannedRows} results.`);
    }
    for (const warning of warnings) printDiagnostic(`Warning: ${warning}`);
    const query = { ...pickOptions(queryOptions, options), path, revision };
    if (out !== undefined) {
      const { written, unit } = await call('scan.export', { ...query, out, as, overwrite });
      print({ out, [unit]: written }, () => `Wrote ${counted(written, unit.slice(0, -1))} to ${out}.`);
      return;
    }

    async function list(show: (rows: readonly TableRow[]) => void) {
      const { total } = await call('scan.page', { ...query, first: 0, count: 0 });
      const end = Math.min(total, options.limit ?? total);
      for (let first = 0; first < end; first += MOST_PAGE_ROWS) {
        signal.throwIfAborted();
        const count = Math.min(MOST_PAGE_ROWS, end - first);
        show((await call('scan.page', { ...query, first, count })).rows);
      }
      return { total, ...(await call('scan.statistics', query)) };
    }
    if (json) {
      const results = new JsonResults();
      return results.around(() => list((page) => results.add(page.map(rowJson))));
    }
    const { total, counts, residual } = await list(tablePrinter());
    printText(`${resultsOf(total, rows)}${total > 0 ? `: ${describeCounts(counts)}` : ''}.`);
    if (residual) printText(`Residual to the known source: ${describeResidual(residual)}.`);
  },
});
