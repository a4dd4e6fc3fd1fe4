// The little languages of --select, --where and the shapes.
import { ProblemError } from '@/api/problem';
import { dimensionsOf } from '@/formats/cf';
import type { Selector, ZarrArray } from '@/formats/zarr';
import { quote } from '@/formats/zarr/json';

export type Terms<T> = { readonly positional: readonly T[] } | { readonly named: ReadonlyMap<string, T> };

const INTEGER = /^[+-]?\d+$/;

/** Cuts at the commas that are not inside brackets. */
function splitTerms(text: string): string[] {
  const terms = [''];
  let depth = 0;
  for (const letter of text) {
    depth += Number(letter === '[') - Number(letter === ']');
    if (letter === ',' && depth === 0) terms.push('');
    else terms.push(terms.pop()! + letter);
  }
  return terms.map((term) => term.trim()).filter((term, at) => term !== '' || at < terms.length - 1);
}

function parseTerms<T>(
  text: string,
  flag: string,
  example: string,
  parse: (term: string) => T | undefined,
): Terms<T> {
  const refuse = (term: string): never => {
    throw new ProblemError('usage', `${flag} cannot read ${quote(term)}. Write it like ${example}.`);
  };
  const read = (term: string) => parse(term.trim()) ?? refuse(term);
  const terms = splitTerms(text.replace(/^\s*\((.*)\)\s*$/, '$1'));
  if (!text.includes('=')) return { positional: terms.map(read) };
  const pairs = terms.map((term) => /^(.+?)\s*=(.*)$/.exec(term) ?? refuse(term));
  const named = new Map(pairs.map(([, name, term]) => [name!, read(term!)]));
  return named.size === pairs.length ? { named } : refuse(text);
}

function parseSelector(term: string): Exclude<Selector, null> | '...' | undefined {
  if (term === '...') return term;
  if (INTEGER.test(term)) return Number(term);
  if (/^\[.*\]$/.test(term)) {
    const items = splitTerms(term.slice(1, -1));
    if (items.every((item) => INTEGER.test(item))) return items.map(Number);
    return items.every((item) => /^(true|false)$/i.test(item))
      ? items.map((item) => /^t/i.test(item))
      : undefined;
  }
  const limits = term.split(':').map((limit) => limit.trim());
  if (limits.length < 2 || limits.length > 3 || !limits.every((limit) => /^([+-]?\d+|None|)$/.test(limit)))
    return undefined;
  const [start, stop, step] = limits.map((limit) => (INTEGER.test(limit) ? Number(limit) : null));
  return { start, stop, step };
}

/** Brackets around the whole are those of `array[...]` if they hold a colon; otherwise they are a list. */
export function parseSelect(text: string): Terms<Selector | '...'> {
  const isWrapped = /^\[.*\]$/.test(text) && splitTerms(text).length === 1 && /:|\.\.\.|.\[/.test(text);
  return parseTerms(
    isWrapped ? text.slice(1, -1) : text,
    '--select',
    '"0, 2:10:2, [1,3], ..." or "event=0:10"',
    parseSelector,
  );
}

export function parseSizes(text: string, flag: string, least: number): Terms<number> {
  const read = (term: string) =>
    INTEGER.test(term) && Number(term) >= least && Number.isSafeInteger(Number(term))
      ? Number(term)
      : undefined;
  return parseTerms(text, flag, '"1,192,1024" or "event=16"', read);
}

/** A size for each dimension that the terms give one. Undefined if they do not concern the array. */
export function sizesFor(array: ZarrArray, terms: Terms<number>): (number | undefined)[] | undefined {
  if ('positional' in terms)
    return terms.positional.length === array.shape.length ? [...terms.positional] : undefined;
  const sizes = dimensionsOf(array).map((name) => terms.named.get(name));
  return sizes.some((size) => size !== undefined) ? sizes : undefined;
}

/** Refuses terms that concern none of the arrays, which would otherwise pass in silence. */
export function checkTermsApply(
  terms: Terms<unknown>,
  flag: string,
  arrays: readonly ZarrArray[],
  subject: string,
): void {
  const known = [...new Set(arrays.flatMap(dimensionsOf))];
  const unknown =
    'named' in terms ? [...terms.named.keys()].find((name) => !known.includes(name)) : undefined;
  if (unknown !== undefined)
    throw new ProblemError(
      'usage',
      `${flag}: ${subject} has no dimension "${unknown}". Its dimensions are ${quote(known)}.`,
    );
  if ('positional' in terms && !arrays.some(({ shape }) => shape.length === terms.positional.length)) {
    throw new ProblemError(
      'usage',
      `${flag}: no array of ${subject} has ${terms.positional.length} dimensions. Give a size for each, or name them.`,
    );
  }
}

/** For each name, its labels and ranges: `antenna=ea01,ea07,time=A..B`. */
export function parseWhere(text: string): Map<string, string[]> {
  const where = new Map<string, string[]>();
  let labels: string[] | undefined;
  for (const term of text.split(',')) {
    const [, name, label = term] = /^\s*([^=]+?)\s*=(.*)$/.exec(term) ?? [];
    if (name !== undefined) where.set(name, (labels = where.get(name) ?? []));
    if (!labels)
      throw new ProblemError(
        'usage',
        `--where cannot read ${quote(term)}. Write it like "antenna=ea01" or "frequency=50e6..52e6".`,
      );
    labels.push(label.trim());
  }
  return where;
}
