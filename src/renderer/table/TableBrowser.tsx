import type { TableSummary } from '@/api/table/methods';
import { useCall } from '../client';
import { baseName } from '../files';
import { Badge, type Column, count, Muted, Panel, PanelGrid, Stat, Table, ViewLayout, Warnings } from '../ui';
import { useViewState } from '../workspace';
import { ColumnsPanel, KeywordsPanel } from './SchemaPanels';
import { RowsPanel } from './RowsPanel';

interface Entry {
  readonly name: string;
  readonly subtable: readonly string[];
  readonly rows: number | null;
}

const CONTENTS: Record<TableSummary['content'], string> = {
  'measurement-set': 'MeasurementSet',
  gains: 'Gain table',
  calibration: 'Calibration table',
  other: 'Neither a MeasurementSet nor a CASA calibration table',
};

const ENTRY_COLUMNS: Column<Entry>[] = [
  {
    key: 'name',
    title: 'Name',
    align: 'left',
    width: 150,
    cell: ({ name, subtable }) => <span style={{ paddingLeft: 10 * subtable.length }}>{name}</span>,
  },
  {
    key: 'rows',
    title: 'Rows',
    width: 76,
    cell: ({ rows }) => <Muted>{rows === null ? 'missing' : count(rows)}</Muted>,
  },
];

const childrenOf = (summary: TableSummary | undefined, parent: readonly string[]): Entry[] =>
  summary?.subtables.map(({ name, rows }) => ({ name, rows, subtable: [...parent, name] })) ?? [];

export function TableBrowser({ path, main }: { readonly path: string; readonly main: TableSummary }) {
  const [stored, setSubtable] = useViewState<readonly string[]>('subtable', []);
  const subtable = main.subtables.some(({ name }) => name === stored[0]) ? [...stored] : [];
  const shown = useCall('table.summary', { path, subtable }, { fresh: true });
  const branch = useCall('table.summary', { path, subtable: subtable.slice(0, 1) });
  const entries = [
    { name: 'Main table', subtable: [], rows: main.rows },
    ...childrenOf(main, []).flatMap((entry) => [
      entry,
      ...(entry.name === subtable[0] ? childrenOf(branch.data, entry.subtable) : []),
    ]),
  ];
  const key = JSON.stringify(subtable);
  const toolbar = (
    <>
      <Badge tone="info">{CONTENTS[main.content]}</Badge>
      {main.subType && <Stat label="Type">{main.subType}</Stat>}
      <Stat label="Table">{subtable.join(' / ') || baseName(path)}</Stat>
      {shown.data && <Stat label="Rows">{count(shown.data.rows)}</Stat>}
    </>
  );
  return (
    <ViewLayout toolbar={toolbar}>
      <Warnings warnings={shown.warnings} />
      <PanelGrid
        columns="256px 3fr 2fr"
        rows="3fr 2fr"
        areas={['tables rows rows', 'tables columns keywords']}
      >
        <Panel area="tables" title="Tables">
          <Table
            label="Tables"
            columns={ENTRY_COLUMNS}
            rows={entries}
            isSelected={(entry) => JSON.stringify(entry.subtable) === key}
            onSelect={(entry) => setSubtable(entry.subtable)}
          />
        </Panel>
        <RowsPanel key={key} address={{ path, subtable }} table={shown} />
        <ColumnsPanel table={shown.data} />
        <KeywordsPanel table={shown.data} />
      </PanelGrid>
    </ViewLayout>
  );
}
