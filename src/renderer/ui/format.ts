import { withDecimals } from '@/api/words';

const NONE = '–';
const isNumber = (value: number | null | undefined): value is number => Number.isFinite(value);

/** Fixed decimals with a true minus sign, or a dash where there is no value. */
export function fixed(value: number | null | undefined, decimals: number): string {
  return isNumber(value) ? withDecimals(value, decimals).replace('-', '−') : NONE;
}

/** So many significant digits, with an exponent only for the very large and the very small. */
export function significant(value: number | null | undefined, digits = 4): string {
  if (!isNumber(value)) return NONE;
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return (size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded)).replace(
    /^-/,
    '−',
  );
}

/** `12,345` */
export function count(value: number): string {
  return value.toLocaleString('en-GB');
}

/** Messages name the command line's flags; on the screen those are fields. A quoted command keeps its flags. */
export function flagsAsFields(message: string): string {
  return message.replace(/"boresight [^"]*"|(?<= )--([a-z][a-z-]+)/g, (found, flag?: string) =>
    flag ? `“${flag.charAt(0).toUpperCase()}${flag.slice(1).replaceAll('-', ' ')}”` : found,
  );
}
