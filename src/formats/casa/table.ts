// A read-only reader of casacore tables: MeasurementSets, calibration tables and the like.
import { resolve } from 'node:path';
import { ProblemError } from '@/api/problem';
import { concatenation, selection } from './borrowed';
import type { Column } from './column';
import {
  type ConcatDescription,
  type PlainDescription,
  readDescription,
  type RefDescription,
} from './description';
import { type Keywords, TableLink } from './keywords';
import { isTable, resolveLink } from './links';
import { plainColumns } from './plain';
import { damaged } from './problems';
import { readInfo } from './side-files';

export type { Column, Run } from './column';

const DEEPEST_BORROWING = 4;

interface Content {
  readonly kind: 'PlainTable' | 'RefTable' | 'ConcatTable';
  readonly rows: number;
  readonly columns: readonly Column[];
  readonly keywords: Keywords;
  /** Each subtable's folder, or its several folders if it is a concatenation. */
  readonly links: ReadonlyMap<string, readonly string[]>;
  /** The tables whose rows it shows. */
  readonly lenders: readonly Table[];
  readonly warnings: readonly string[];
  readonly littleEndian?: boolean;
}

export class Table {
  readonly path: string;
  readonly rows: number;
  readonly type: string;
  readonly subType: string;
  readonly keywords: Keywords;
  readonly columns: readonly Column[];
  readonly subtables: readonly string[];
  readonly content: Content;

  constructor(path: string, content: Content) {
    const { type, subType } = readInfo(path);
    this.path = path;
    this.rows = content.rows;
    this.type = type;
    this.subType = subType;
    this.keywords = content.keywords;
    this.columns = content.columns;
    this.subtables = [...content.links.keys()];
    this.content = content;
  }

  /** Reading a column can add to these. */
  get warnings(): string[] {
    return [
      ...new Set([...this.content.warnings, ...this.content.lenders.flatMap(({ warnings }) => warnings)]),
    ];
  }

  has(name: string): boolean {
    return this.columns.some((column) => column.name === name);
  }

  column(name: string): Column {
    const column = this.columns.find((candidate) => candidate.name === name);
    if (column) return column;
    throw new ProblemError(
      'invalid',
      `${this.path} has no column ${name}. List its columns with "boresight table".`,
    );
  }

  /** Whether the subtable is named and is there: keywords often outlive their subtables. */
  hasSubtable(name: string): boolean {
    return this.content.links.get(name)?.every(isTable) ?? false;
  }

  subtable(name: string): Table {
    if (!this.hasSubtable(name)) {
      throw new ProblemError(
        'not-found',
        `${this.path} has no subtable ${name}. Use a whole copy of the table.`,
      );
    }
    const tables = this.content.links.get(name)!.map((folder) => open(folder, 0));
    return tables.length === 1 ? tables[0]! : new Table(tables[0]!.path, joined(tables[0]!.path, tables, []));
  }
}

function plain(path: string, description: PlainDescription): Content {
  const { kind, keywords, littleEndian } = description;
  const links = Object.entries(keywords).flatMap(([name, keyword]) =>
    keyword instanceof TableLink ? [[name, [resolveLink(path, keyword.table)]] as const] : [],
  );
  return {
    kind,
    keywords,
    littleEndian,
    links: new Map(links),
    lenders: [],
    ...plainColumns(path, description),
  };
}

function openLender(path: string, stored: string, depth: number): Table {
  const folder = resolveLink(path, stored);
  if (depth >= DEEPEST_BORROWING) throw damaged(path, 'the tables that it refers to run in a circle');
  if (isTable(folder)) return open(folder, depth + 1);
  throw new ProblemError(
    'not-found',
    `${path} takes its rows from ${folder}, which is missing. Copy that table too.`,
  );
}

function selected(
  path: string,
  { kind, parent, columns, parentRows }: RefDescription,
  depth: number,
): Content {
  const lender = openLender(path, parent, depth);
  if (parentRows.some((row) => row >= lender.rows))
    throw damaged(path, `it selects rows that ${lender.path} lacks`);
  const select = selection(path, parentRows);
  return {
    kind,
    rows: parentRows.length,
    columns: columns.map(([name, inParent]) => select(lender.column(inParent), name)),
    keywords: lender.keywords,
    links: lender.content.links,
    lenders: [lender],
    warnings: [],
  };
}

function joined(path: string, lenders: readonly Table[], joinedSubtables: readonly string[]): Content {
  const [first] = lenders;
  if (!first) throw damaged(path, 'it has no members');
  const rows = lenders.reduce((sum, member) => sum + member.rows, 0);
  const columns = first.columns.map((column) =>
    concatenation(path, column, () => lenders.map((member) => member.column(column.name)), rows),
  );
  const links = new Map(first.content.links);
  for (const name of joinedSubtables.filter((subtable) => links.has(subtable))) {
    links.set(
      name,
      lenders.flatMap(({ content }) => content.links.get(name) ?? []),
    );
  }
  return { kind: 'ConcatTable', rows, columns, keywords: first.keywords, links, lenders, warnings: [] };
}

function concatenated(path: string, { members, joinedSubtables }: ConcatDescription, depth: number): Content {
  // Members may be selections, but nothing deeper: nested lists of members would multiply.
  const lenders = members.map((member) => openLender(path, member, Math.max(depth, DEEPEST_BORROWING - 2)));
  return joined(path, lenders, joinedSubtables);
}

function open(path: string, depth: number): Table {
  const description = readDescription(path);
  if (description.kind === 'PlainTable') return new Table(path, plain(path, description));
  if (description.kind === 'RefTable') return new Table(path, selected(path, description, depth));
  return new Table(path, concatenated(path, description, depth));
}

/** Reads the schema and keywords; a column's files are read only when it is. Nothing needs closing. */
export function openTable(path: string): Table {
  if (isTable(path)) return open(resolve(path), 0);
  throw new ProblemError(
    'not-found',
    `${path} is not a CASA table: it has no table.dat. Name the table's own folder.`,
  );
}
