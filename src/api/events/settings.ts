import { flagOf, type Options } from '../options';

/** The method and the options that differ from their defaults, as they would be typed. */
export function flagsInWords(declared: Options, values: Readonly<Record<string, unknown>>): string {
  const flags = Object.entries(declared).flatMap(([name, { type, default: preset }]) => {
    const given = type.schema.safeParse(values[name]).data;
    if (given === undefined || (given === preset && name !== 'method')) return [];
    if (type.control === 'switch') return given ? flagOf(name) : flagOf(name).replace('--', '--no-');
    return `${flagOf(name)} ${type.write(given)}`;
  });
  return flags.join(' ');
}
