import { extractPointingOptions } from '@/api/holography/methods';
import { option } from '@/api/options';
import { value } from '@/api/values';
import { defineCommand } from '../../command';
import { formatTable } from '../../output';

export const command = defineCommand({
  name: 'extract-pointing',
  usage: '<ms>',
  summary: "Write each antenna's pointing in a holography MeasurementSet to a .point.zarr.",
  engine: 'brief',
  options: {
    ...extractPointingOptions,
    pointName: option(value.path('write'), { help: "astrohack's name for --out." }),
  },
  async run({ args, options: { pointName, ...options }, call, print }) {
    const result = await call('holography.extractPointing', {
      path: args[0]!,
      ...options,
      out: options.out ?? pointName,
    });
    print(result, () => {
      const table = formatTable(result.antennas, [
        { title: 'antenna', align: 'left', cell: ({ name }) => name },
        { title: 'samples', cell: ({ samples }) => String(samples) },
        { title: 'maps in scans', align: 'left', cell: ({ mappingScans }) => mappingScans.join(', ') || '-' },
      ]);
      return `${table}\n\nWrote ${result.path}`;
    });
  },
});
