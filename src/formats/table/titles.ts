import { measuresSame, type Unit, unitNamed } from './units';

/** What a reader wants of one column. */
export interface ColumnSpec {
  /** Its titles, best first. Letter case, spaces, punctuation and a unit are ignored: `x` finds "X (in)". */
  readonly names: readonly string[];
  /** Numbers are converted to this unit, and are taken to be in it when the table names none. */
  readonly unit?: Unit;
  readonly required?: boolean;
}

export type ColumnSpecs<Key extends string> = Readonly<Record<Key, ColumnSpec>>;

export interface Title {
  readonly text: string;
  /** Lower-case letters and digits, without the unit. */
  readonly name: string;
  /** The same with a last word that was taken for a unit: the `m` of "x_m". */
  readonly wholeName: string;
  readonly unit: Unit | undefined;
  /** What stood where a unit would, and is none that we know. */
  readonly strangeUnit: string | undefined;
}

const LONGEST_TITLE = 200;
const GREEK: Record<string, string> = { φ: 'phi', ϕ: 'phi', θ: 'theta', ρ: 'rho', σ: 'sigma' };
const NO_UNIT = /^(|-+|east|north|up|utc|unix|wgs ?84|enu|local|optional|id|#|in (ice|air|.* frame))$/i;

function wordsOf(text: string): string[] {
  const spaced = text.replace(/[φϕθρσ]/gi, (letter) => GREEK[letter.toLowerCase()] ?? letter);
  return spaced.replace(/([a-z])([A-Z][a-z]*)$/, camelUnit).match(/[\p{L}\p{N}]+|°/gu) ?? [];
}

/** "delayNs" and "xM" end in a unit; "mV" and "kHz" are one. */
function camelUnit(match: string, before: string, last: string, _at: number, text: string): string {
  const word = /[a-z]*$/i.exec(text)![0];
  return unitNamed(last) && !unitNamed(word) ? `${before} ${last}` : match;
}

export const nameOf = (text: string): string => wordsOf(text).join('').toLowerCase();

/** The last unit in a remark. Before another word, as in "in ice", "in" is no inch. */
function unitAmong(remark: string): Unit | undefined {
  const words = remark.replace(/\bin\s+(?=\p{L})/giu, '').split(/[\s,;]+/);
  return words.reverse().map(unitNamed).find(Boolean);
}

/** Reads "x (in)", "x [m]", "x_m", "x / m" and "x in metres". `unitCell` is the cell of a row of units. */
export function readTitle(text: string, unitCell = ''): Title {
  const short = text.slice(0, LONGEST_TITLE);
  const bracket = /[([{]([^()[\]{}]*)[)\]}]/.exec(short);
  const words = wordsOf(bracket ? short.replace(bracket[0], ' ') : short);
  const wholeName = words.join('').toLowerCase();
  const suffix = words.length > 1 ? unitNamed(words.at(-1)!) : undefined;
  const stem = suffix ? words.slice(0, words.length > 2 && /^in$/i.test(words.at(-2)!) ? -2 : -1) : words;
  const remark = (bracket?.[1] ?? unitCell.replace(/[()[\]]/g, '')).trim();
  const unit = suffix ?? unitNamed(remark) ?? unitAmong(remark);
  const strangeUnit = unit || NO_UNIT.test(remark) ? undefined : remark;
  return { text, name: stem.join('').toLowerCase(), wholeName, unit, strangeUnit };
}

function fits(title: Title, name: string, { unit }: ColumnSpec): boolean {
  if (unit && title.unit && !measuresSame(unit, title.unit)) return false;
  return title.name === name || title.wholeName === name;
}

/** For each key, the columns that bear its best title. A column serves one key, the first that wants it. */
export function matchTitles<Key extends string>(
  titles: readonly Title[],
  specs: ColumnSpecs<Key>,
): Map<Key, number[]> {
  const matches = new Map<Key, number[]>();
  const taken = new Set<number>();
  for (const [key, spec] of Object.entries(specs) as [Key, ColumnSpec][]) {
    for (const name of spec.names.map(nameOf)) {
      const columns = titles.flatMap((title, at) => (!taken.has(at) && fits(title, name, spec) ? [at] : []));
      if (columns.length === 0) continue;
      matches.set(key, columns);
      for (const column of columns) taken.add(column);
      break;
    }
  }
  return matches;
}

/** A unit that the lines above a table give for all of it: "Positions in inches", "Units: mm", "Delay (ps)". */
export function unitsAnnounced(preamble: string, like: Unit): Unit[] {
  const mentions = preamble.matchAll(/(?:\bunits?\W{1,4}|\bin |\s[([])(?!in +\p{L})([\p{L}°]+)/giu);
  // "In second season" and "in US format" announce nothing.
  const units = [...mentions].map(([, word]) =>
    /^([Ss]econd|US)$/.test(word!) ? undefined : unitNamed(word!),
  );
  return [...new Set(units.filter((unit): unit is Unit => unit !== undefined && measuresSame(unit, like)))];
}
