import { defineCommand } from '../command';
import { formatFacts } from '../output';

export const command = defineCommand({
  name: 'info',
  usage: '<path>',
  summary: 'Say what kind of dataset a path holds, and sum it up.',
  options: {},
  async run({ args, call, print }) {
    const info = await call('datasets.info', { path: args[0]! });
    print(info, () => formatFacts(info));
  },
});
