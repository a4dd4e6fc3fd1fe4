import type { DatasetKind } from '../kind';

export const tableKinds: readonly DatasetKind[] = [
  {
    name: 'table',
    recognises: ({ entries }) => entries.has('table.dat'),
    describe: async ({ location }) => (await import('./summary')).describeTable(location),
  },
];
