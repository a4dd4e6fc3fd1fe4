import type { ColumnName } from '@/api/scan/columns';
import type { Filter, QueryOptions } from '@/api/scan/query';

/** Sets the filter of a column in the place that it had. Null removes it. */
export function withFilter(options: QueryOptions, column: ColumnName, filter: Filter | null): QueryOptions {
  const { where = [] } = options;
  const all = where.some((old) => old.column === column) || !filter ? where : [...where, filter];
  return { ...options, where: all.flatMap((old) => (old.column === column ? (filter ?? []) : old)) };
}

export function isFiltered(options: QueryOptions): boolean {
  const isSet = ([name, set]: [string, unknown]) =>
    !['sort', 'where', 'path', 'revision'].includes(name) && set !== undefined;
  return Boolean(options.where?.length) || Object.entries(options).some(isSet);
}

export function dependsOnVerdicts({ where = [], sort }: QueryOptions): boolean {
  return [...where, sort].some((part) => part?.column === 'verdict');
}

/** A dragged range, its ends moved outwards to numbers that can be read. */
export function brushedRange(column: ColumnName, [low, high]: readonly [number, number]): Filter {
  const decimals = Math.max(0, Math.min(12, 2 - Math.floor(Math.log10(high - low))));
  const scale = 10 ** decimals;
  return { column, min: Math.floor(low * scale) / scale, max: Math.ceil(high * scale) / scale };
}
