import { useState } from 'react';
import type { OptionInputs } from '@/api/options';
import { isUrl } from '@/api/urls';
import { copyOptions } from '@/api/zarr/options';
import { useJob } from '../client';
import { besideDataset } from '../files';
import { Button, Dialog, JobBar, Muted, Notice, OptionsForm } from '../ui';
import { openDataset } from '../workspace';
import type { Shown } from './view';

const SHOWN = [
  'select',
  'where',
  'format',
  'chunks',
  'shards',
  'codec',
  'checksum',
  'out',
  'overwrite',
] as const;

export function CopyDialog({
  shown: { path, node },
  onClose,
}: {
  readonly shown: Shown;
  readonly onClose: () => void;
}) {
  const [values, setValues] = useState<OptionInputs<typeof copyOptions>>(
    isUrl(path) ? {} : { out: besideDataset(path, 'copy.zarr') },
  );
  const job = useJob('zarr.copy');

  const { result } = job;
  const submit = () => {
    if (!result) return void job.start({ path, node, ...values });
    onClose();
    void openDataset(result.out, { as: 'zarr' });
  };
  const action = (
    <Button type="submit" variant="primary" disabled={job.running}>
      {result ? 'Open the copy' : 'Copy'}
    </Button>
  );
  return (
    <Dialog
      title={node === '' ? 'Copy the store' : `Copy /${node}`}
      width={520}
      onClose={onClose}
      onSubmit={submit}
      actions={action}
    >
      <Muted>An output that ends in .zip is written as a zip.</Muted>
      <OptionsForm
        options={copyOptions}
        only={SHOWN}
        values={values}
        onChange={(next) => {
          job.reset();
          setValues(next);
        }}
        disabled={job.running}
      />
      {result && <Notice tone="good">Copied to {result.out}.</Notice>}
      <JobBar job={job} label="Copying" />
    </Dialog>
  );
}
