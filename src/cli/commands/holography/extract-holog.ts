import { extractOptions } from '@/api/holography/methods';
import { option } from '@/api/options';
import { value } from '@/api/values';
import { defineCommand } from '../../command';
import { formatTable } from '../../output';

export const command = defineCommand({
  name: 'extract-holog',
  usage: '<ms>',
  summary: "Write each mapping antenna's beam in a holography MeasurementSet to a .holog.zarr.",
  engine: 'brief',
  options: {
    ...extractOptions,
    hologName: option(value.path('write'), { help: "astrohack's name for --out." }),
  },
  async run({ args, options: { hologName, ...options }, call, print }) {
    const result = await call('holography.extract', {
      path: args[0]!,
      ...options,
      out: options.out ?? hologName,
    });
    print(result, () => {
      const table = formatTable(result.beams, [
        { title: 'DDI', cell: ({ ddi }) => String(ddi) },
        { title: 'map', cell: ({ map }) => String(map) },
        { title: 'antenna', align: 'left', cell: ({ antenna }) => antenna },
        { title: 'samples', cell: ({ samples }) => String(samples) },
        { title: 'channels', cell: ({ channels }) => String(channels) },
        { title: 'references', align: 'left', cell: ({ references }) => references.join(', ') },
      ]);
      const written = [result.path, options.pointName === undefined && result.pointPath].filter(Boolean);
      return `${table}\n\nWrote ${written.join(' and ')}`;
    });
  },
});
