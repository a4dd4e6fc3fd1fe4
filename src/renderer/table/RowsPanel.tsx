import { useMemo, useState } from 'react';
import { cellText } from '@/api/table/cell-text';
import type { ColumnSummary, TableCell, TableSummary } from '@/api/table/methods';
import { call, type CallState } from '../client';
import { type Column, Empty, Field, Muted, NumberInput, PagedTable, Panel, Warnings } from '../ui';
import { type Address, RowDialog } from './RowDialog';

function widthOf({ name, kind, type }: ColumnSummary): number {
  const forValues = kind === 'scalar' ? ({ Double: 168, String: 120, Float: 90 }[type] ?? 50) : 240;
  return Math.max(forValues, 8 * name.length + 28);
}

function columnsOf(table: TableSummary): Column<TableCell[]>[] {
  return [
    {
      key: 'row',
      title: 'Row',
      width: 40 + 7 * String(table.rows).length,
      cell: (_, row) => <Muted>{row}</Muted>,
    },
    ...table.columns.map((column, at): Column<TableCell[]> => ({
      key: String(at),
      title: column.name,
      unit: column.unit ?? undefined,
      width: widthOf(column),
      align: column.kind !== 'scalar' || column.type === 'String' ? 'left' : undefined,
      cell(cells) {
        const cell = cells[at] ?? null;
        const text = cellText(cell, column.type);
        return cell === null || 'problem' in cell ? (
          <Muted>{text}</Muted>
        ) : (
          <span title={text}>{cellText(cell, column.type, true)}</span>
        );
      },
    })),
  ];
}

export function RowsPanel({
  address,
  table,
}: {
  readonly address: Address;
  readonly table: CallState<TableSummary>;
}) {
  const { data, problem, retry, busy } = table;
  const [selected, select] = useState<number>();
  const [opened, open] = useState<number>();
  const columns = useMemo(() => (data ? columnsOf(data) : []), [data]);
  const problems = [...new Set(data?.columns.flatMap((column) => column.problem?.message ?? []))];
  const goTo = data && data.rows > 0 && (
    <Field label="Go to row" inline>
      <NumberInput integer min={0} max={data.rows - 1} width={90} value={selected} onChange={select} />
    </Field>
  );
  return (
    <Panel
      area="rows"
      title="Rows"
      subtitle="Enter or a double click opens a row"
      actions={goTo}
      problem={problem}
      onRetry={retry}
      busy={busy}
    >
      <Warnings warnings={problems} />
      {data?.rows === 0 && <Empty>This table has no rows.</Empty>}
      {data && data.rows > 0 && (
        <PagedTable
          label="Rows"
          columns={columns}
          rowCount={data.rows}
          queryKey={[address.path, address.subtable]}
          fetchRows={(start, end, signal) =>
            call('table.rows', { ...address, start, count: end - start }, { signal })
          }
          selectedIndex={selected}
          onSelect={(_, row) => select(row)}
          onActivate={(_, row) => open(row)}
        />
      )}
      {data && opened !== undefined && (
        <RowDialog address={address} table={data} row={opened} onClose={() => open(undefined)} />
      )}
    </Panel>
  );
}
