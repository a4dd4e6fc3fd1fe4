import { resizeOptions } from '@/api/zarr/options';
import { defineCommand } from '../../command';
import { formatChanges } from './shape-changes';

export const command = defineCommand({
  name: 'zarr resize',
  usage: '<store> [node]',
  summary: 'Change the shape of an array, or the length of a dimension throughout a group.',
  options: resizeOptions,
  async run({ args: [path, node], options, call, print }) {
    const result = await call('zarr.resize', { path: path!, node, ...options });
    print(result, () => formatChanges(result.changed));
  },
});
