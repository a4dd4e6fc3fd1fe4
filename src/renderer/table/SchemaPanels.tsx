import { columnShapeText, valueText } from '@/api/table/cell-text';
import type { ColumnSummary, KeywordValues, TableSummary } from '@/api/table/methods';
import { Badge, type Column, Empty, Panel, Table, tableCsv } from '../ui';
import { useViewState } from '../workspace';

interface SchemaProps {
  readonly table: TableSummary | undefined;
}

const useSelectedColumn = () => useViewState<string | null>('column', null);
const whole = (text: string) => <span title={text}>{text}</span>;

const COLUMNS: Column<ColumnSummary>[] = [
  { key: 'name', title: 'Name', align: 'left', width: 160, value: ({ name }) => name },
  { key: 'type', title: 'Type', align: 'left', width: 72, value: ({ type }) => type },
  { key: 'shape', title: 'Shape', align: 'left', width: 64, value: columnShapeText },
  { key: 'unit', title: 'Unit', align: 'left', width: 48, value: ({ unit }) => unit ?? '' },
  {
    key: 'manager',
    title: 'Manager',
    align: 'left',
    width: 132,
    value: ({ manager }) => manager,
    cell: ({ manager, problem }) =>
      problem ? (
        <Badge tone="danger" hint={problem.message}>
          {manager}
        </Badge>
      ) : (
        manager
      ),
  },
  {
    key: 'comment',
    title: 'Comment',
    align: 'left',
    width: 150,
    value: ({ comment }) => comment,
    cell: ({ comment }) => whole(comment),
  },
];

export function ColumnsPanel({ table }: SchemaProps) {
  const [selected, select] = useSelectedColumn();
  const columns = table?.columns ?? [];
  return (
    <Panel
      area="columns"
      title="Columns"
      subtitle="Shapes run fastest axis first"
      exportName="columns"
      csv={() => tableCsv(COLUMNS, columns)}
    >
      <Table
        label="Columns"
        columns={COLUMNS}
        rows={columns}
        isSelected={({ name }) => name === selected}
        onSelect={({ name }) => select(name)}
      />
    </Panel>
  );
}

type Entry = readonly [name: string, text: string];

const KEYWORD_COLUMNS: Column<Entry>[] = [
  {
    key: 'keyword',
    title: 'Keyword',
    align: 'left',
    width: 170,
    value: ([name]) => name,
    cell: ([name]) => whole(name),
  },
  {
    key: 'value',
    title: 'Value',
    align: 'left',
    width: 200,
    value: ([, text]) => text,
    cell: ([, text]) => whole(text),
  },
];

/** A line for each value, with those of records under dotted names. */
function entriesOf(keywords: KeywordValues, prefix = ''): Entry[] {
  return Object.entries(keywords).flatMap(([name, value]): Entry[] => {
    const isRecord =
      value instanceof Object &&
      !Array.isArray(value) &&
      !('values' in value) &&
      Object.keys(value).length > 0;
    return isRecord
      ? entriesOf(value as KeywordValues, `${prefix}${name}.`)
      : [[prefix + name, valueText(value)]];
  });
}

/** The selected column's keywords, then the table's. Subtables have a list of their own. */
export function KeywordsPanel({ table }: SchemaProps) {
  const [selected] = useSelectedColumn();
  const column = table?.columns.find(({ name }) => name === selected);
  const own = Object.entries(table?.keywords ?? {}).filter(
    ([name]) => !table?.subtables.some((subtable) => subtable.name === name),
  );
  const entries = [
    ...(column ? entriesOf(column.keywords, `${column.name}: `) : []),
    ...entriesOf(Object.fromEntries(own)),
  ];
  return (
    <Panel
      area="keywords"
      title="Keywords"
      subtitle={column && `of ${column.name}, and of the table`}
      exportName="keywords"
      csv={() => tableCsv(KEYWORD_COLUMNS, entries)}
    >
      {entries.length > 0 ? (
        <Table label="Keywords" columns={KEYWORD_COLUMNS} rows={entries} />
      ) : (
        <Empty>No keywords. Select a column to see its own.</Empty>
      )}
    </Panel>
  );
}
