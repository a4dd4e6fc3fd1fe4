import { pickOptions } from '@/api/options';
import { scanOptions } from '@/api/scan/options';
import { rowJson, type ScanRow, statusOf } from '@/api/scan/row';
import type { ScanOutcome } from '@/api/scan/types';
import { describeCounts, describeLeftOut } from '@/api/scan/words';
import { counted } from '@/api/words';
import { defineCommand } from '../../command';
import { printText } from '../../output';
import { JsonResults, tablePrinter } from './results';
import { checkSlurmOptions, slurmOptions, submitScan } from './slurm';

export const command = defineCommand({
  name: 'scan',
  usage: '<events...>',
  summary: 'Point every event of one run or many.',
  engine: 'steady',
  options: { ...scanOptions, ...slurmOptions },
  async run(invocation) {
    const { args, options, json, call } = invocation;
    checkSlurmOptions(options);
    if (options.slurm) return submitScan(invocation);
    const request = { ...pickOptions(scanOptions, options), paths: [...args] };
    if (json) {
      const results = new JsonResults();
      return results.around(() =>
        call('scan.run', { ...request, stream: true }, (rows) => results.add(rows.map(rowJson))),
      );
    }
    const printRows = tablePrinter();
    const outcome = await call('scan.run', { ...request, stream: options.out === undefined }, (rows) =>
      printRows(rows.map(inWords)),
    );
    printText(describe(outcome));
  },
});

function inWords(row: ScanRow) {
  const status = statusOf(row);
  return { ...row, status, leftOut: describeLeftOut(row.leftOut), warnings: row.warnings.join(' ') };
}

function describe({ events, counts, out, resumedRows }: ScanOutcome): string {
  const sentences = [
    `Scanned ${counted(events, 'event')}${events > 0 ? `: ${describeCounts(counts)}` : ''}.`,
  ];
  if (resumedRows > 0) sentences.push(`Kept ${counted(resumedRows, 'result')} from before.`);
  if (out !== null) sentences.push(`The results are in ${out}.`);
  return sentences.join(' ');
}
