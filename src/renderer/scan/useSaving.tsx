import { Download } from 'lucide-react';
import type { ExportFormat } from '@/api/scan/options';
import type { Query } from '@/api/scan/query';
import type { ScanSummary } from '@/api/scan/types';
import { counted } from '@/api/words';
import { besideDataset, chooseOutput } from '../files';
import { useWriting } from '../files/useWriting';
import { Button, Menu } from '../ui';
import { reportProblem } from '../workspace';

const CHOICES: readonly { as: ExportFormat; label: string; name: string }[] = [
  { as: 'results', label: 'Results as CSV', name: 'selection.csv' },
  { as: 'report', label: 'Report as HTML', name: 'report.html' },
  { as: 'event-list', label: 'Event list as CSV', name: 'selection-list.csv' },
  { as: 'events', label: 'Events as a store', name: 'selection.zarr' },
];

/** The menu that saves the selection, with its verdicts as they are now, and the notices that go with it. */
export function useSaving({ inputs }: ScanSummary, query: Query) {
  const { write, running, notices } = useWriting('scan.export', ({ written, unit }) =>
    counted(written, unit === 'rows' ? 'row' : 'event'),
  );

  async function save({ as, label, name }: (typeof CHOICES)[number]) {
    const neighbour = inputs.length === 1 && inputs[0]!.isFound ? inputs[0]!.path : query.path;
    const out = await chooseOutput(label, besideDataset(neighbour, name));
    if (out !== undefined) await write({ ...query, revision: undefined, out, as });
  }

  const items = CHOICES.map((choice) => ({
    label: `${choice.label}…`,
    run: () => void save(choice).catch(reportProblem),
  }));
  const trigger = (
    <Button icon={Download} disabled={running}>
      Save
    </Button>
  );
  return { menu: <Menu trigger={trigger} items={items} />, notices };
}
