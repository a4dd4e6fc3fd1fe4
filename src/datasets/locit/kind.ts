import type { DatasetKind } from '../kind';

export const locitKinds: readonly DatasetKind[] = [
  {
    name: 'locit',
    recognises: ({ entries }) => entries.has('.locit_attr'),
    describe: async ({ location }) => (await import('./describe')).describeLocit(location),
  },
  {
    name: 'position',
    recognises: ({ entries }) => entries.has('.position_attr'),
    describe: async ({ location }) => (await import('./describe')).describePosition(location),
  },
];
