import { skymapOptions } from '@/api/pointing/methods';
import { resultJson } from '@/api/pointing/result-json';
import { defineCommand } from '../command';
import { formatTable } from '../output';
import { RESULT_COLUMNS } from '../result-table';

export const command = defineCommand({
  name: 'skymap',
  usage: '<events>',
  summary: 'Find where a pulse came from, and map the sky.',
  options: skymapOptions,
  async run({ args, options, call, print }) {
    const { results } = await call('pointing.skymap', { path: args[0]!, ...options });
    print({ results: results.map(resultJson) }, () => formatTable(results, RESULT_COLUMNS));
  },
});
