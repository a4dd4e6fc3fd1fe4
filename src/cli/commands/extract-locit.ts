import { gainOptions } from '@/api/locit/options';
import { option, outputOptions, workerOptions } from '@/api/options';
import { value } from '@/api/values';
import { defineCommand } from '../command';
import { formatFacts } from '../output';

export const command = defineCommand({
  name: 'extract-locit',
  usage: '<table>',
  summary: "Extract the phases of a CASA gain table into a .locit.zarr, in astrohack's layout.",
  engine: 'brief',
  options: {
    ...gainOptions,
    ...outputOptions,
    locitName: option(value.path('write'), {
      help: "astrohack's name for --out.",
      otherwise: 'TABLE.locit.zarr',
    }),
    ...workerOptions,
  },
  async run({ args, options, call, print }) {
    const summary = await call('locit.extract', {
      path: args[0]!,
      ...options,
      out: options.out ?? options.locitName,
    });
    const windows = summary.windows.map(
      ({ ddi, frequencyHz }) => `${ddi} (${(frequencyHz / 1e9).toFixed(3)} GHz)`,
    );
    print(summary, () => formatFacts({ ...summary, antennas: summary.antennas.length, windows }));
  },
});
