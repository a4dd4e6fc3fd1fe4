import { runOptions } from '@/api/calibration/options';
import { defineCommand } from '../../command';
import { formatReport } from './report';

export const command = defineCommand({
  name: 'calibrate',
  usage: '[events...]',
  summary:
    'Fit phase centres and cable delays to pulser events or a table of delays, or fit a calibration again.',
  engine: 'brief',
  options: runOptions,
  async run({ args, options, call, print }) {
    const report = await call('calibration.run', { ...options, inputs: args.map((path) => ({ path })) });
    print({ ...report, out: options.out ?? null }, () => formatReport(report, options.out));
  },
});
