import { isUrl } from '@/api/urls';
import { findNode } from '@/formats/zarr';
import type { DatasetKind } from '../kind';

/** A store may lack a root group. Any other folder that happens to hold stores is not one itself. */
const NAMED_AS_STORE = /\.(zarr|zr3|zip)[\\/]*$/i;

export const zarrKinds: readonly DatasetKind[] = [
  {
    name: 'zarr',
    recognises: async ({ node, location }) =>
      node !== null ||
      (NAMED_AS_STORE.test(location) &&
        !isUrl(location) &&
        (await findNode(location, { implicitGroups: true })) !== null),
    async describe({ location }) {
      const [{ openAt }, { summarise, treeOf }] = await Promise.all([import('./open'), import('./tree')]);
      const node = await openAt({ path: location, node: '' });
      if (node.kind === 'array')
        return { format: node.format, ...summarise(node), kind: 'zarr', path: location };
      if (!(await node.hierarchy.catalogue.candidates('')))
        return { format: node.format, groups: null, arrays: null };
      const { format, groups, arrays, stale } = await treeOf(node, {});
      return { format, groups, arrays, staleConsolidation: stale?.length ? stale : null };
    },
  },
];
