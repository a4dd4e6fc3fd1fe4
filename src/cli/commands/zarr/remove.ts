import { removeOptions } from '@/api/zarr/options';
import { defineCommand } from '../../command';

export const command = defineCommand({
  name: 'zarr remove',
  usage: '<store> [node]',
  summary: 'Remove an array or a group from a store.',
  options: removeOptions,
  async run({ args: [path, node], options, call, print }) {
    const result = await call('zarr.remove', { path: path!, node, ...options });
    print(result, () => `${options.all ? 'Emptied' : 'Removed'} /${result.removed}.`);
  },
});
