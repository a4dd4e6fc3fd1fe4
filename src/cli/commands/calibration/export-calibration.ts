import { exportOptions } from '@/api/calibration/options';
import { ProblemError } from '@/api/problem';
import { counted } from '@/api/words';
import { defineCommand } from '../../command';

export const command = defineCommand({
  name: 'export-calibration',
  usage: '<calibration>',
  summary: 'Write a calibration as CSV: its geometry, or its measured and expected delays.',
  options: exportOptions,
  async run({ args, options: { out, ...options }, call, print }) {
    if (out === undefined)
      throw new ProblemError('usage', 'Say where to write the table, with --out FILE.csv.');
    const { rows } = await call('calibration.export', { ...options, path: args[0]!, out });
    print({ out, rows }, () => `Wrote ${counted(rows, 'row')} to ${out}.`);
  },
});
