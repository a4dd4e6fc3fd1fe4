import { resolve } from 'node:path';
import { isUrl } from '@/api/urls';

/** The datasets named on Electron's command line. Unpackaged, the first word after the flags is the app itself. */
export function pathsIn(argv: readonly string[], isUnpackaged: boolean): string[] {
  const words = argv.filter((word, at) => at > 0 && !word.startsWith('-') && argv[at - 1] !== '-r');
  return words.slice(isUnpackaged ? 1 : 0).map((word) => (isUrl(word) ? word : resolve(word)));
}
