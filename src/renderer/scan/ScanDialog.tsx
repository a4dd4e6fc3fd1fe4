import { useState } from 'react';
import type { OptionInputs } from '@/api/options';
import { isCsv, type scannedOptions } from '@/api/scan/options';
import { type Job, refresh, useJob } from '../client';
import { baseName, besideDataset } from '../files';
import { Button, Dialog, JobBar, Row } from '../ui';
import { notify, openDataset } from '../workspace';
import { ScanSetup, type ScanStart } from './ScanSetup';

type Options = OptionInputs<typeof scannedOptions>;

interface ScanDialogProps {
  readonly path: string;
  /** What the form starts from. */
  readonly options: Options;
  readonly out?: string;
  readonly open: boolean;
  readonly onOpenChange: (open: boolean) => void;
}

/** Keep it mounted: a scan goes on while the dialog is closed, and shows its progress in this place. */
export function ScanDialog({ open, onOpenChange, ...start }: ScanDialogProps) {
  const job = useJob('scan.run');
  const [asked, setAsked] = useState<ScanStart>();

  async function run(request: ScanStart) {
    setAsked(request);
    const outcome = await job.start(request);
    // What went wrong, or can be resumed, must be seen even if the dialog was put away.
    onOpenChange(!outcome);
    if (outcome) {
      setAsked(undefined);
      if (isCsv(request.out)) notify(`Saved ${request.out}`);
      else await openDataset(request.out, { replacing: `${request.out}.partial` });
    }
    await refresh(request.out);
  }

  const close = () => onOpenChange(false);
  if (job.running && asked) {
    if (open) return <Running job={job} out={asked.out} onHide={close} />;
    const { done = 0, total } = job.progress ?? {};
    return (
      <Button onClick={() => onOpenChange(true)}>
        Scanning: {total ? Math.floor((100 * done) / total) : 0} %
      </Button>
    );
  }
  const first = asked ?? {
    ...start.options,
    paths: [start.path],
    out: start.out ?? besideDataset(start.path, 'scan.zarr'),
  };
  const leave = () => {
    job.reset();
    setAsked(undefined);
    close();
  };
  return open ? (
    <ScanSetup first={first} job={job} onStart={(request) => void run(request)} onClose={leave} />
  ) : null;
}

function Running({
  job,
  out,
  onHide,
}: {
  readonly job: Job<'scan.run'>;
  readonly out: string;
  readonly onHide: () => void;
}) {
  function watch() {
    onHide();
    void openDataset(`${out}.partial`);
  }
  const hasBegun = job.progress !== undefined && job.progress.stage === undefined;
  return (
    <Dialog title={`Scanning into ${baseName(out)}`} width={640} onClose={onHide}>
      <JobBar job={job} label="Scanning" />
      <Row>
        <Button onClick={onHide}>Continue in the background</Button>
        <Button disabled={!hasBegun || isCsv(out)} onClick={watch}>
          Watch the results
        </Button>
      </Row>
    </Dialog>
  );
}
