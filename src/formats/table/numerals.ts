import { type Unit, unitNamed } from './units';

export type DecimalMark = '.' | ',';

/** A number as it was typed, before the table has said what its commas and points mean. */
export interface Numeral {
  readonly negative: boolean;
  /** Digits, points and commas. */
  readonly digits: string;
  readonly exponent: string;
  readonly unit: Unit | undefined;
  /** `either` for 1,234 and 1.234; `none` for a number without marks. */
  readonly mark: DecimalMark | 'either' | 'none';
}

const LONGEST_NUMERAL = 80;
const NUMERAL = /^([+-]?) ?([.,]?\d[\d.,]*)(?:[ed]([+-]?\d+))?(-?) ?(\D*)$/i;
const MISSING = /^(|-+|—|\?|nan|na|n\/a|n\.a\.|#n\/a|null|none|<na>)$/i;

/** Stands in a workbook's cell for a formula that was saved without its result. */
export const UNCOMPUTED = '#UNCOMPUTED!';

export const isMissing = (cell: string): boolean => MISSING.test(cell);

/** The common case, which `Number` reads and which leaves no doubt about its point. */
export const isPlain = (cell: string): boolean => /^-?\d{1,20}(\.(\d\d?|\d{4,20}))?$/.test(cell);
/** What `Number` reads, and what means that unless something in the table has a decimal comma. */
export const isDecimal = (cell: string): boolean => /^[+-]?\d{1,20}(\.\d{1,30})?(e[+-]?\d\d?)?$/i.test(cell);

function markOf(digits: string): Numeral['mark'] | undefined {
  if (/^\d+$/.test(digits)) return 'none';
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(digits)) return 'either';
  if (/^\d*\.\d*$|^[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?$/.test(digits)) return '.';
  if (/^\d*,\d+$|^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/.test(digits)) return ',';
  return undefined;
}

/** Without typographic spaces and minus signs, spaced thousands, or an accountant's brackets. */
function plainlyTyped(cell: string): string {
  return cell
    .replace(/[\u00a0\u2009\u202f]/g, ' ')
    .replace(/[−–‐‑]/g, '-')
    .replace(/(?<=\d)[ '’](?=\d{3}(?!\d))/g, '')
    .replace(/^\((.*)\)$/, '-$1');
}

export function readNumeral(cell: string): Numeral | undefined {
  if (cell.length > LONGEST_NUMERAL) return undefined;
  const [, sign, digits, exponent = '', minusAfter, suffix] =
    NUMERAL.exec(/[^\w.,+-]/.test(cell) ? plainlyTyped(cell) : cell) ?? [];
  if (digits === undefined || (sign && minusAfter)) return undefined;
  const unit = suffix ? unitNamed(suffix) : undefined;
  const mark = markOf(digits);
  if (!mark || (suffix && !unit)) return undefined;
  return {
    negative: sign === '-' || minusAfter === '-',
    digits,
    exponent,
    unit,
    // Nobody groups the thousands of a mantissa.
    mark: mark === 'either' && exponent ? ownMark(digits) : mark,
  };
}

export const isNumeral = (cell: string): boolean => isDecimal(cell) || readNumeral(cell) !== undefined;

/** The one mark that a numeral such as 1,234 holds. */
export const ownMark = (digits: string): DecimalMark => (digits.includes(',') ? ',' : '.');

export function valueOf({ negative, digits, exponent }: Numeral, mark: DecimalMark): number {
  const plain = mark === '.' ? digits.replaceAll(',', '') : digits.replaceAll('.', '').replace(',', '.');
  return Number(`${negative ? '-' : ''}${plain}e${exponent || 0}`);
}

/** The decimal marks that some cells show beyond doubt. */
export function marksIn(cells: readonly string[]): Set<DecimalMark> {
  const marks = new Set<DecimalMark>();
  for (const cell of cells) {
    if (!/[.,]/.test(cell)) continue;
    const mark = isPlain(cell) ? '.' : readNumeral(cell)?.mark;
    if (mark === '.' || mark === ',') marks.add(mark);
  }
  return marks;
}
