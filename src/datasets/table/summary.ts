import type { ColumnSummary, TableSummary } from '@/api/table/methods';
import { isRecord, type Keyword, KeywordArray, type Keywords, TableLink } from '@/formats/casa/keywords';
import { type Column, openTable, type Table } from '@/formats/casa/table';
import { isMappingIntent } from '../holography/header';
import { calibrationType, isGainTable, isMeasurementSet } from './flavour';
import { orProblem } from './problems';

export interface TableAddress {
  readonly path: string;
  readonly subtable?: readonly string[] | undefined;
}

export function openAt({ path, subtable = [] }: TableAddress): Table {
  return subtable.reduce((table, name) => table.subtable(name), openTable(path));
}

function plainValue(keyword: Keyword): unknown {
  if (keyword instanceof KeywordArray) return { shape: keyword.shape, values: keyword.values };
  if (keyword instanceof TableLink) return { table: keyword.table };
  return isRecord(keyword) ? plainKeywords(keyword) : keyword;
}

export function plainKeywords(keywords: Keywords): Record<string, unknown> {
  return Object.fromEntries(Object.entries(keywords).map(([name, keyword]) => [name, plainValue(keyword)]));
}

function contentOf(table: Table): TableSummary['content'] {
  if (isMeasurementSet(table)) return 'measurement-set';
  if (isGainTable(table)) return 'gains';
  return calibrationType(table) === null ? 'other' : 'calibration';
}

function summariseColumn(column: Column, rows: number): ColumnSummary {
  const { name, kind, type, fixedShape, manager, keywords } = column;
  const units =
    keywords.QuantumUnits instanceof KeywordArray ? [...new Set(keywords.QuantumUnits.values)] : [];
  const ends = () => (rows > 0 ? [column.shapeAt(0), column.shapeAt(rows - 1)] : []);
  return {
    name,
    type: kind === 'record' ? 'Record' : type,
    kind,
    fixedShape,
    manager,
    unit: units.join(', ') || null,
    comment: column.source.description.comment,
    keywords: plainKeywords(keywords),
    problem: orProblem(ends).problem ?? null,
  };
}

export function summariseTable(table: Table): TableSummary {
  const { path, type, subType, rows } = table;
  return {
    path,
    content: contentOf(table),
    isHolography:
      orProblem(() => table.subtable('STATE').column('OBS_MODE').strings().some(isMappingIntent)).value ??
      false,
    type,
    subType,
    rows,
    keywords: plainKeywords(table.keywords),
    columns: table.columns.map((column) => summariseColumn(column, rows)),
    subtables: table.subtables.map((name) => ({
      name,
      rows: orProblem(() => table.subtable(name).rows).value ?? null,
    })),
  };
}

export function describeTable(path: string) {
  const table = openTable(path);
  const { type, subType, rows, columns, subtables } = table;
  return {
    content: contentOf(table),
    type: type || null,
    subType: subType || null,
    rows,
    columns: columns.map(({ name }) => name),
    subtables,
  };
}
