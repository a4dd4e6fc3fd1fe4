import { resolve } from 'node:path';

/** astrohack's name for an output: beside the input, with its ending replaced, or else added to. */
export function defaultName(input: string, ending: string, replacement: string): string {
  const path = resolve(input);
  return (path.toLowerCase().endsWith(ending) ? path.slice(0, -ending.length) : path) + replacement;
}
