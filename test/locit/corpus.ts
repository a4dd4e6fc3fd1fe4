import { readFileSync } from 'node:fs';
import { readGainTable } from '@/datasets/locit/gain-table';
import { rereference } from '@/science/locit/rereference';
import { solveAntenna } from '@/science/locit/solve';
import { corpusPath, unpack } from '../support/files';
import { optionsWith } from './simulate';

export const CASES = ['vla_exact', 'vla_small', 'vla_wrap', 'vla_outliers', 'alma_xy'];

export const corpusText = (...parts) => readFileSync(corpusPath('locit', ...parts), 'utf8');
export const expectedOf = (name) => JSON.parse(corpusText(name, 'expected.json'));
export const unpackCase = (name, ending = 'cal') => unpack(`locit/${name}/${name}.${ending}.tar.gz`);
export const gainsOf = (name) => rereference(readGainTable(unpackCase(name), {}));

/** Solutions by the keys of the expected files: `ea06`, or `ea06/ddi_0`. */
export function solveAll({ antennas, observation }, given) {
  const options = optionsWith(given);
  const polarisations =
    options.polarization === 'both' ? [0, 1] : [observation.polarisations.indexOf(options.polarization)];
  const solutions = antennas.flatMap((gains) => solveAntenna({ gains, observation, polarisations, options }));
  return Object.fromEntries(
    solutions.map((one) => [one.antenna.name + (one.ddi === null ? '' : `/ddi_${one.ddi}`), one]),
  );
}
