import { lstat, stat } from 'node:fs/promises';
import { basename, dirname, extname, relative, resolve, sep } from 'node:path';
import type { NamedPath } from '@/api/paths';
import { isUrl } from '@/api/urls';
import { ProblemError } from '@/api/problem';
import { canonicalPath, isWithin } from '@/datasets/locations';

const RESULT_WORDS =
  'scan|skymap|calibration|verdicts|report|selection|subset|copy|events|geometry|delays|locit|position|point|holog';
/** What follows a dataset's stem in the name of its result: `.scan.zarr`, `.scan-2.zarr`, `.verdicts.csv`. */
const RESULT_SUFFIX = new RegExp(`^\\.(${RESULT_WORDS})([-_][\\w-]*)?\\.(zarr|zarr\\.zip|csv|json|html)$`);
const RESULT_WORD = new RegExp(`\\.(${RESULT_WORDS})$`);

function isResultOf(name: string, given: string): boolean {
  const whole = name.replace(/\.partial$/, '');
  const stem = basename(given, extname(given)).replace(/\.zarr$/, '');
  // Importing `run.root` makes `run.zarr`.
  if (whole === `${stem}.zarr` && !given.includes('.zarr')) return true;
  return [given, stem, stem.replace(RESULT_WORD, '')].some(
    (start) => whole.startsWith(start) && RESULT_SUFFIX.test(whole.slice(start.length)),
  );
}

function reaches(root: string, path: string): boolean {
  if (isWithin(path, root)) return true;
  return (
    isWithin(path, dirname(root)) && isResultOf(relative(dirname(root), path).split(sep)[0]!, basename(root))
  );
}

function reachesUrl(root: string, url: string): boolean {
  const withSlash = (text: string) => new URL(text).href.replace(/\/?$/, '/');
  return (
    URL.canParse(url) &&
    !/%2f|%5c/i.test(url.slice(root.length)) &&
    withSlash(url).startsWith(withSlash(root))
  );
}

/** The check of `serve`: the given paths, and results named after them beside them. Links are followed first. */
export async function confineTo(given: readonly string[]): Promise<(path: NamedPath) => Promise<void>> {
  const urls = given.filter(isUrl);
  const local = given.filter((path) => !isUrl(path));
  await Promise.all(local.map((path) => stat(path)));
  const targets = await Promise.all(local.map(canonicalPath));
  // Results of a dataset that was given as a link lie beside the link.
  const links = local.map(async (path) =>
    resolve(await canonicalPath(dirname(resolve(path))), basename(resolve(path))),
  );
  const roots = [...targets, ...(await Promise.all(links))];

  async function isReachable(path: string): Promise<boolean> {
    if (isUrl(path)) return urls.some((root) => reachesUrl(root, path));
    // The system follows a link before the `..` after it; `resolve` would not.
    if (path.split(/[\\/]/).includes('..')) return false;
    const canonical = await canonicalPath(path).catch(() => undefined);
    if (canonical === undefined || !roots.some((root) => reaches(root, canonical))) return false;
    // A link that is still there leads to nothing yet, and writing through it could land anywhere.
    return !(await lstat(canonical).catch(() => undefined))?.isSymbolicLink();
  }

  return async ({ path }) => {
    if (await isReachable(path)) return;
    throw new ProblemError(
      'forbidden',
      `${path} is outside what this server was started with. Start "boresight serve" again with it, or with its folder.`,
    );
  };
}
