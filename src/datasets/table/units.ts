import { ProblemError } from '@/api/problem';
import { KeywordArray } from '@/formats/casa/keywords';
import type { Column } from '@/formats/casa/table';

const UNITS = {
  rad: { rad: 1, deg: Math.PI / 180, arcmin: Math.PI / 10_800, arcsec: Math.PI / 648_000 },
  Hz: { Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9 },
};

/** What turns a column's values into `unit`. One that names no unit is in the usual one. */
export function scaleTo(unit: keyof typeof UNITS, { name, keywords, source }: Column): number {
  const { QuantumUnits } = keywords;
  const named = QuantumUnits instanceof KeywordArray ? QuantumUnits.values.map(String).filter(Boolean) : [];
  const found = [...new Set(named)].join(', ') || unit;
  const scale = new Map(Object.entries(UNITS[unit])).get(found);
  if (scale !== undefined) return scale;
  throw new ProblemError(
    'unsupported',
    `Column ${name} of ${source.tablePath} is in "${found}". Convert it to one of ${Object.keys(UNITS[unit]).join(', ')}.`,
  );
}

/** The numbers of one cell, in `unit`. */
export function cellIn(unit: keyof typeof UNITS, column: Column, row: number): Float64Array {
  const scale = scaleTo(unit, column);
  return column.numbers(row, 1).map((value) => scale * value);
}
