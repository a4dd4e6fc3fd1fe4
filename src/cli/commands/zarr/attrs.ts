import { attrsOptions } from '@/api/zarr/options';
import { defineCommand } from '../../command';

/** Plain JSON has no NaN or infinities, and readers round big integers: those become strings. */
function exact(_name: string, item: unknown): unknown {
  return typeof item === 'bigint' || (typeof item === 'number' && !Number.isFinite(item))
    ? String(item)
    : item;
}

export const command = defineCommand({
  name: 'zarr attrs',
  usage: '<store> [node]',
  summary: "Show, set or delete a node's attributes.",
  options: attrsOptions,
  async run({ args: [path, node], options, call, print }) {
    const text = JSON.stringify(await call('zarr.attrs', { path: path!, node, ...options }), exact, 2);
    print({ attributes: JSON.parse(text) as unknown }, () => text);
  },
});
