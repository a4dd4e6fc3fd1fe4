import { counted } from '../words';
import type { Verdict } from './types';

export const shapeText = (shape: readonly number[]): string =>
  shape.length === 0 ? 'scalar' : shape.join(' × ');

/** `393 kB` */
export function byteSize(bytes: number): string {
  const power = Math.min(5, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${['B', 'kB', 'MB', 'GB', 'TB', 'PB'][power]!}`;
}

export function verdictText({ ok, arrays, chunks, absent, missing, damaged }: Verdict): string {
  const read = `Read ${counted(chunks, 'chunk')} of ${counted(arrays, 'array')}`;
  const outcome = ok ? 'nothing is damaged' : `${missing} missing, ${damaged} damaged`;
  const legal = absent > 0 ? ` Absent chunks, which Zarr allows and reads as the fill value: ${absent}.` : '';
  return `${read}: ${outcome}.${legal}`;
}

/** Numbers that travel as text are numbers again, so that a minus sign is not guarded like a formula. */
export function numberCell(text: string): string | number | bigint {
  if (/^-\d+$/.test(text)) return BigInt(text);
  return /^(NaN|-Infinity|-\d[\d.e+-]*)$/.test(text) && String(Number(text)) === text ? Number(text) : text;
}
