import { Download } from 'lucide-react';
import { counted } from '@/api/words';
import { chooseOutput } from '../files';
import { useWriting } from '../files/useWriting';
import { Button, Menu } from '../ui';
import { reportProblem } from '../workspace';
import { tableBeside } from './outputs';

const TABLES = [
  { table: 'geometry', label: 'Geometry as CSV…' },
  { table: 'delays', label: 'Measured and expected delays as CSV…' },
] as const;

/** The menu that exports a calibration's tables, and the notices that go with it. */
export function useExporting(path: string) {
  const { write, notices } = useWriting('calibration.export', ({ rows }) => counted(rows, 'row'));

  async function save(table: 'geometry' | 'delays') {
    const out = await chooseOutput(`Export the ${table}`, tableBeside(path, table));
    if (out !== undefined) await write({ path, table, out });
  }

  const items = TABLES.map(({ table, label }) => ({
    label,
    run: () => void save(table).catch(reportProblem),
  }));
  return { menu: <Menu trigger={<Button icon={Download}>Export</Button>} items={items} />, notices };
}
