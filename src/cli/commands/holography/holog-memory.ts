import { memoryOptions } from '@/api/holography/methods';
import { defineCommand } from '../../command';
import { formatFacts } from '../../output';

export const command = defineCommand({
  name: 'holog-memory',
  usage: '<ms>',
  summary: 'Say how much memory each worker of extract-holog needs, and how many fit.',
  engine: 'brief',
  options: memoryOptions,
  async run({ args, options, call, print }) {
    const estimate = await call('holography.memory', { path: args[0]!, ...options });
    print(estimate, () => formatFacts({ ...estimate }));
  },
});
