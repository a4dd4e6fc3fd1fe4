import { counted } from '@/api/words';
import { defineCommand } from '../../command';

export const command = defineCommand({
  name: 'zarr consolidate',
  usage: '<store> [node]',
  summary: "Gather a store's metadata into one file, so that it can be listed over HTTP.",
  options: {},
  async run({ args: [path, node], call, print }) {
    const result = await call('zarr.consolidate', { path: path!, node });
    print(
      result,
      () => `Consolidated ${counted(result.groups, 'group')} and ${counted(result.arrays, 'array')}.`,
    );
  },
});
