import { counted } from '@/api/words';
import { copyOptions } from '@/api/zarr/options';
import { defineCommand } from '../../command';

export const command = defineCommand({
  name: 'zarr copy',
  usage: '<store> [node]',
  summary: 'Copy a store or a part of it, in another format, chunking or codec, to a folder or a zip.',
  options: copyOptions,
  async run({ args: [path, node], options, call, print }) {
    const written = await call('zarr.copy', { path: path!, node, ...options });
    print(written, () => `Copied ${counted(written.arrays, 'array')} to ${written.out}.`);
  },
});
