import { cellText } from '@/api/table/cell-text';
import type { TableCell, TableSummary } from '@/api/table/methods';
import { useCall } from '../client';
import { Dialog, Facts, Loading, ProblemNotice } from '../ui';
import styles from './table.module.css';

const MOST_ELEMENTS = 4096;

export interface Address {
  readonly path: string;
  readonly subtable: string[];
}

interface RowDialogProps {
  readonly address: Address;
  readonly table: TableSummary;
  readonly row: number;
  readonly onClose: () => void;
}

function Value({ cell, type }: { readonly cell: TableCell; readonly type: string }) {
  return (
    <div className={styles.value}>
      {cell && 'problem' in cell ? cell.problem.message : cellText(cell, type)}
    </div>
  );
}

export function RowDialog({ address, table, row, onClose }: RowDialogProps) {
  const { data, problem } = useCall('table.rows', {
    ...address,
    start: row,
    count: 1,
    elements: MOST_ELEMENTS,
  });
  const values = data?.[0]?.map((cell, at) => {
    const { name, type } = table.columns[at]!;
    return [name, <Value key={name} cell={cell} type={type} />] as const;
  });
  return (
    <Dialog title={`Row ${row}`} width={820} onClose={onClose}>
      <ProblemNotice problem={problem} />
      {values ? <Facts facts={Object.fromEntries(values)} /> : !problem && <Loading />}
    </Dialog>
  );
}
