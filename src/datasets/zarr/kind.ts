import type { DatasetKind } from '../kind';

export const zarrKinds: readonly DatasetKind[] = [
  {
    name: 'zarr',
    recognises: ({ node }) => node !== null,
    describe: ({ node }) => Promise.resolve({ format: node?.format, node: node?.kind }),
  },
];
