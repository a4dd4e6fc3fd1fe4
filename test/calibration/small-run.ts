import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/files';
import { boresightJson } from '../support/run';
import { cloud } from './campaign';

/** Forty pulses on eight dual-polarised antennas whose survey is wrong. */
export function simulateRun(out, ...options) {
  const geometry = join(scratchFolder(), 'survey.csv');
  const rows = cloud(8).flatMap(({ antenna, positionM }) =>
    [...'HV'].map((pol) => [antenna + pol, antenna, pol, ...positionM]),
  );
  writeFileSync(geometry, ['channel,antenna,pol,x,y,z', ...rows].join('\n'));
  const run = [
    '--events',
    40,
    '--samples',
    256,
    '--snr',
    60,
    '--theta-range',
    '50:130',
    '--position-error',
    0.03,
    '--delay-error',
    0.1,
  ];
  return boresightJson('simulate', '--geometry', geometry, ...run, ...options, '--out', out);
}
