import { appendOptions } from '@/api/zarr/options';
import { defineCommand } from '../../command';
import { formatChanges } from './shape-changes';

export const command = defineCommand({
  name: 'zarr append',
  usage: '<store> <others...>',
  summary: 'Join stores along a dimension, coordinates included.',
  options: appendOptions,
  async run({ args, options, call, print }) {
    const result = await call('zarr.append', { paths: [...args], ...options });
    print(result, () => formatChanges(result.changed));
  },
});
