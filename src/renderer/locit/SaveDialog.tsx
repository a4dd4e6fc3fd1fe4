import { useState } from 'react';
import { type OptionInputs, outputOptions } from '@/api/options';
import { refresh, useCall, useJob } from '../client';
import { besideDataset } from '../files';
import { Button, Dialog, JobBar, OptionsForm, Segmented } from '../ui';
import { notify } from '../workspace';
import type { FitChoices } from './FitForm';

interface SaveDialogProps {
  readonly path: string;
  readonly choices: FitChoices;
  readonly onClose: () => void;
}

const CONTENTS = [
  { value: 'position', label: 'Solutions (.position.zarr)' },
  { value: 'locit', label: 'Gain phases (.locit.zarr)' },
] as const;

export function SaveDialog({ path, choices, onClose }: SaveDialogProps) {
  const isTable = useCall('datasets.recognise', { path }).data === 'table';
  const suggested = (kind: string) =>
    besideDataset(path.replace(/\.locit(?=\.zarr[\\/]*$)/, ''), `${kind}.zarr`);
  const [kind, setKind] = useState<'position' | 'locit'>('position');
  const [output, setOutput] = useState<OptionInputs<typeof outputOptions>>({ out: suggested(kind) });
  const jobs = { position: useJob('locit.run'), locit: useJob('locit.extract') };
  const job = jobs[kind];

  function choose(next: typeof kind) {
    setKind(next);
    setOutput({ out: suggested(next) });
  }
  async function save() {
    const out = (await job.start({ path, ...choices, ...output }))?.out;
    if (!out) return;
    void refresh(out);
    notify(`Saved ${out}`);
    onClose();
  }
  const action = (
    <Button type="submit" variant="primary" disabled={job.running}>
      Save
    </Button>
  );
  return (
    <Dialog
      title="Save in astrohack's layout"
      onClose={onClose}
      onSubmit={() => void save()}
      actions={action}
    >
      {isTable && <Segmented label="What to save" choices={CONTENTS} value={kind} onChange={choose} />}
      <OptionsForm options={outputOptions} only={['out']} values={output} onChange={setOutput} />
      <OptionsForm options={outputOptions} only={['overwrite']} values={output} onChange={setOutput} />
      <JobBar job={job} label="Saving" />
    </Dialog>
  );
}
