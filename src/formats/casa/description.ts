// table.dat: the schema, the keywords, and which manager holds which column.
import { join } from 'node:path';
import { DataFile } from './data-file';
import { type Keywords, readArray, readRecord } from './keywords';
import { unsupported } from './problems';
import type { Stream } from './stream';
import { scalarTypeOf, type Shape, type ValueType } from './values';

export interface ColumnDescription {
  readonly name: string;
  readonly comment: string;
  readonly kind: 'scalar' | 'array' | 'record';
  /** A record is stored as an array of uChar. */
  readonly type: ValueType;
  /** For arrays, 0 or less means any number of axes. */
  readonly ndim: number;
  readonly fixedShape: Shape | null;
  /** Whether cells lie in the manager's own file, rather than in its array file. */
  readonly direct: boolean;
  readonly maxLength: number;
  readonly keywords: Keywords;
}

export interface BoundColumn extends ColumnDescription {
  readonly sequenceNumber: number;
}

export interface ManagerDescription {
  readonly type: string;
  readonly sequenceNumber: number;
  readonly spec: Buffer;
}

export interface PlainDescription {
  readonly kind: 'PlainTable';
  /** Often stale: table.lock has the last word. */
  readonly rows: number;
  readonly littleEndian: boolean;
  readonly keywords: Keywords;
  readonly privateKeywords: Keywords;
  readonly columns: readonly BoundColumn[];
  readonly managers: readonly ManagerDescription[];
  /** Set when the managers' files are packed into one. */
  readonly container: string | undefined;
}

export interface RefDescription {
  readonly kind: 'RefTable';
  readonly parent: string;
  /** Each column's name here, and in the parent. */
  readonly columns: readonly (readonly [string, string])[];
  readonly parentRows: readonly number[];
}

export interface ConcatDescription {
  readonly kind: 'ConcatTable';
  readonly members: readonly string[];
  readonly joinedSubtables: readonly string[];
}

const DIRECT = 1;
const FIXED_SHAPE = 4;
const CONTAINERS = ['MultiFile', 'MultiHDF5'];
const COLUMN_CLASSES = [
  ['ScalarColumnDesc<', 'scalar'],
  ['ArrayColumnDesc<', 'array'],
  ['ScalarRecordColumnDesc', 'record'],
] as const;

function readColumn(stream: Stream): ColumnDescription {
  stream.u32();
  const className = stream.string();
  stream.u32();
  // The manager's type and group that follow are only the creator's wish, and are often wrong.
  const [name = '', comment = ''] = stream.list(4, () => stream.string());
  const [code, options, ndim] = [stream.i32(), stream.i32(), stream.i32()];
  const kind = COLUMN_CLASSES.find(([prefix]) => className.startsWith(prefix))?.[1];
  const type = kind === 'record' ? 'uChar' : scalarTypeOf(code);
  if (!kind || !type) throw unsupported(stream.path, `a column of the class ${className.slice(0, 60)}`);
  const shape = kind === 'array' ? stream.shape() : [];
  const [maxLength, keywords] = [stream.u32(), readRecord(stream)];
  stream.u32();
  if (kind === 'scalar') stream.values(type, 1);
  if (kind === 'array') stream.bool();
  const direct = kind === 'scalar' || (kind === 'array' && (options & DIRECT) !== 0);
  const fixedShape = kind === 'array' && options & (DIRECT | FIXED_SHAPE) ? shape : null;
  return { name, comment, kind, type, ndim, fixedShape, direct, maxLength, keywords };
}

function readBinding(stream: Stream, column: ColumnDescription): BoundColumn {
  const keywords = { ...column.keywords, ...(stream.u32() === 1 && readRecord(stream)) };
  stream.string();
  stream.u32();
  const bound = { ...column, keywords, sequenceNumber: stream.u32() };
  const shape = column.kind === 'array' && stream.bool() ? stream.shape() : column.fixedShape;
  return column.fixedShape && shape ? { ...bound, fixedShape: shape, ndim: shape.length } : bound;
}

function readColumnSet(stream: Stream, described: readonly ColumnDescription[]) {
  const version = Math.max(-stream.i32(), 1);
  if (version > 3) throw unsupported(stream.path, `version ${version} of the column set`);
  if (version > 1) stream.size(version > 2);
  const container = version > 2 ? CONTAINERS[stream.list(2, () => stream.i32())[0]!] : undefined;
  stream.u32();
  const named = stream.list(stream.u32(), () => ({ type: stream.string(), sequenceNumber: stream.u32() }));
  const ordered = version > 1 ? described : [...described].sort((a, b) => (a.name < b.name ? -1 : 1));
  const columns = ordered.map((column) => readBinding(stream, column));
  const managers = named.map((manager) => ({ ...manager, spec: stream.take(stream.u32()) }));
  return { container, columns, managers };
}

function readPlain(stream: Stream, tableVersion: number) {
  const { keywords, privateKeywords, described } = stream.object('TableDesc', 2, (version) => {
    stream.list(3, () => stream.string());
    return {
      keywords: readRecord(stream),
      privateKeywords: version > 1 ? readRecord(stream) : {},
      described: stream.list(stream.u32(), () => readColumn(stream)),
    };
  });
  const allKeywords = { ...keywords, ...(tableVersion === 1 && readRecord(stream)) };
  return { keywords: allKeywords, privateKeywords, ...readColumnSet(stream, described) };
}

function readReference(stream: Stream): RefDescription {
  return stream.object('RefTable', 3, (version) => {
    const text = () => stream.string();
    const [parent, inParent] = [text(), stream.map(text, text)];
    const names = version > 1 ? readArray(stream, 'String').values.map(String) : [...inParent.keys()];
    const row = () => stream.size(version > 2);
    row();
    stream.bool();
    const columns = names.map((name) => [name, inParent.get(name) ?? name] as const);
    return { kind: 'RefTable', parent, columns, parentRows: stream.list(row(), row) };
  });
}

function readConcatenation(stream: Stream): ConcatDescription {
  const texts = () => stream.list(stream.u32(), () => stream.string());
  return stream.object('ConcatTable', 0, () => ({
    kind: 'ConcatTable',
    members: texts(),
    joinedSubtables: stream.object('Block', 1, texts),
  }));
}

export function readDescription(folder: string): PlainDescription | RefDescription | ConcatDescription {
  const stream = new DataFile(join(folder, 'table.dat')).stream();
  return stream.topObject('Table', 3, (version) => {
    const [rows, littleEndian, kind] = [stream.size(version > 2), stream.u32() === 1, stream.string()];
    if (kind === 'PlainTable') return { kind, rows, littleEndian, ...readPlain(stream, version) };
    if (kind === 'RefTable') return readReference(stream);
    if (kind === 'ConcatTable') return readConcatenation(stream);
    throw stream.damaged('it names no known kind of table');
  });
}
