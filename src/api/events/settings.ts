import { flagOf, type Options, type OptionValues } from '../options';
import { VERSION } from '../version';
import { frameOptions } from './methods';

/** The version, the method and the options that differ from their defaults, as they would be typed. */
export function settingsInWords(values: OptionValues<typeof frameOptions>): string {
  const set: Record<string, unknown> = values;
  const flags = Object.entries(frameOptions as Options).flatMap(([name, { type, default: preset }]) => {
    const given = set[name];
    if (given === undefined || (given === preset && name !== 'method')) return [];
    if (type.control === 'switch') return given ? flagOf(name) : flagOf(name).replace('--', '--no-');
    return `${flagOf(name)} ${type.write(given)}`;
  });
  return `Boresight ${VERSION} ${flags.join(' ')}`;
}
