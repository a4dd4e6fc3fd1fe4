import { ProblemError } from '@/api/problem';
import { verifyOptions } from '@/api/zarr/options';
import { verdictText } from '@/api/zarr/words';
import { defineCommand } from '../../command';

export const command = defineCommand({
  name: 'zarr verify',
  usage: '<store> [node]',
  summary: 'Read every chunk, and list those that are missing or damaged.',
  options: verifyOptions,
  async run({ args: [path, node], options, call, print }) {
    const verdict = await call('zarr.verify', { path: path!, node, ...options });
    print(verdict, () =>
      [...verdict.problems.map(({ message }) => message), verdictText(verdict)].join('\n'),
    );
    if (!verdict.ok)
      throw new ProblemError('damaged', `${path!} did not pass. ${verdict.problems[0]!.message}`);
  },
});
