import { outputOptions, workerOptions } from '@/api/options';
import { ProblemError } from '@/api/problem';
import { counted } from '@/api/words';
import { defineCommand } from '../../command';

export const command = defineCommand({
  name: 'merge-scans',
  usage: '<shares...>',
  summary: 'Join the stores of "scan --shard" into the store that one scan would have made.',
  options: { ...outputOptions, ...workerOptions },
  async run({ args, options: { out, overwrite }, call, print }) {
    if (out === undefined) throw new ProblemError('usage', 'Name the merged store with --out.');
    const { rows, shares } = await call('scan.merge', { paths: [...args], out, overwrite });
    print(
      { out, rows, shares },
      () => `Merged ${counted(shares, 'share')} into ${out}: ${counted(rows, 'result')}.`,
    );
  },
});
