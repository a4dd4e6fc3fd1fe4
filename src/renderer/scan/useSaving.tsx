import { Download } from 'lucide-react';
import { useState } from 'react';
import type { ExportFormat } from '@/api/scan/options';
import type { Query } from '@/api/scan/query';
import type { ScanSummary } from '@/api/scan/types';
import { counted } from '@/api/words';
import { refresh, useJob } from '../client';
import { besideDataset, chooseOutput } from '../files';
import { Button, JobBar, Menu, Notice } from '../ui';
import { notify, reportProblem } from '../workspace';

const CHOICES: readonly { as: ExportFormat; label: string; name: string }[] = [
  { as: 'results', label: 'Results as CSV', name: 'selection.csv' },
  { as: 'report', label: 'Report as HTML', name: 'report.html' },
  { as: 'event-list', label: 'Event list as CSV', name: 'selection-list.csv' },
  { as: 'events', label: 'Events as a store', name: 'selection.zarr' },
];

interface Target {
  readonly out: string;
  readonly as: ExportFormat;
}

/** The menu that saves the selection, and the notices that go with it. */
export function useSaving({ inputs }: ScanSummary, query: Query) {
  const job = useJob('scan.export');
  const [target, setTarget] = useState<Target>();

  async function save(chosen: Target, overwrite: boolean) {
    setTarget(overwrite ? undefined : chosen);
    const saved = await job.start({ ...query, ...chosen, overwrite });
    if (!saved) return;
    notify(`Saved ${counted(saved.written, saved.unit.slice(0, -1))} to ${chosen.out}`);
    await refresh(chosen.out);
  }

  async function choose({ as, label, name }: (typeof CHOICES)[number]) {
    const neighbour = inputs.length === 1 && inputs[0]!.isFound ? inputs[0]!.path : query.path;
    const out = await chooseOutput(label, besideDataset(neighbour, name));
    if (out !== undefined) await save({ out, as }, false);
  }

  const items = CHOICES.map((choice) => ({
    label: `${choice.label}…`,
    run: () => void choose(choice).catch(reportProblem),
  }));
  const trigger = (
    <Button icon={Download} disabled={job.running}>
      Save
    </Button>
  );
  const question = job.problem?.kind === 'exists' && target && (
    <Notice
      tone="warning"
      action={
        <>
          <Button onClick={() => void save(target, true)}>Replace</Button>
          <Button onClick={job.reset}>Keep</Button>
        </>
      }
    >
      {target.out} already exists.
    </Notice>
  );
  return {
    menu: <Menu trigger={trigger} items={items} />,
    notices: question ? question : <JobBar job={job} label="Saving" />,
  };
}
