import { importOptions } from '@/api/import/options';
import { FORMAT_NAMES } from '@/api/import/types';
import { option, outputOptions, workerOptions } from '@/api/options';
import { ProblemError } from '@/api/problem';
import { value } from '@/api/values';
import { defineCommand } from '../command';
import { formatFacts } from '../output';

export const command = defineCommand({
  name: 'import',
  usage: '<source...>',
  summary: 'Turn PUEO, RNO-G or ANITA files, NumPy arrays or text columns into an events store.',
  options: {
    ...importOptions,
    channelMapTemplate: option(value.path('write', 'FILE'), {
      help: 'Import nothing: write a channel map for these files, to fill in.',
    }),
    ...outputOptions,
    workers: {
      ...workerOptions.workers,
      help: 'The most threads to use.',
      otherwise: '1, which is all that an import needs',
    },
  },
  async run({ args, options: { channelMapTemplate, out, ...options }, call, print }) {
    const request = { ...options, inputs: [...args] };
    if (channelMapTemplate !== undefined) {
      const template = await call('import.template', { ...request, out: channelMapTemplate });
      print(
        template,
        () => `Wrote ${template.path}. Fill in its ${template.channels} rows, and give it as --channel-map.`,
      );
      return;
    }
    if (out === undefined)
      throw new ProblemError('usage', 'Say where to write the store, as in --out run.zarr.');
    const result = await call('import.run', { ...request, out });
    print(result, () =>
      formatFacts({ ...result, format: FORMAT_NAMES[result.format], damaged: result.damaged || null }),
    );
  },
});
