import { listMaps } from '@/api/holography/dictionary';
import { planOptions } from '@/api/holography/methods';
import { defineCommand } from '../../command';
import { formatTable } from '../../output';

export const command = defineCommand({
  name: 'holog-obs-dict',
  usage: '<ms>',
  summary: 'Find the maps, mapping antennas and references of a holography MeasurementSet.',
  engine: 'brief',
  options: planOptions,
  async run({ args, options, call, print }) {
    const { dictionary } = await call('holography.plan', { path: args[0]!, ...options });
    const rows = listMaps(dictionary).flatMap(({ ant, ...map }) => {
      const entries = Object.entries(ant).map(([antenna, references]) => ({ ...map, antenna, references }));
      return entries.length > 0 ? entries : [{ ...map, antenna: '-', references: [] }];
    });
    print(dictionary, () =>
      formatTable(rows, [
        { title: 'DDI', cell: ({ ddi }) => String(ddi) },
        { title: 'map', cell: ({ map }) => String(map) },
        { title: 'antenna', align: 'left', cell: ({ antenna }) => antenna },
        { title: 'references', align: 'left', cell: ({ references }) => references.join(', ') },
        { title: 'scans', align: 'left', cell: ({ scans }) => scans.join(', ') },
      ]),
    );
  },
});
