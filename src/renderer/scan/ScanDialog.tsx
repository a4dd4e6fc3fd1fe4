import { Plus, X } from 'lucide-react';
import { useState } from 'react';
import { channelOptions, eventOptions, sourceOptions } from '@/api/events/selection-options';
import type { Request } from '@/api/methods';
import type { OptionInputs } from '@/api/options';
import { pointingOptions } from '@/api/pointing/options';
import type { scannedOptions } from '@/api/scan/options';
import type { ScanFacts } from '@/api/scan/types';
import { resultsOf } from '@/api/scan/words';
import { counted } from '@/api/words';
import { type Job, refresh, useCall, useJob } from '../client';
import { baseName, besideDataset, choosePaths } from '../files';
import {
  Button,
  Checkbox,
  Dialog,
  Field,
  IconButton,
  JobBar,
  Notice,
  OptionsForm,
  PathInput,
  Row,
  Section,
} from '../ui';
import { openDataset, reportProblem } from '../workspace';
import styles from './scan.module.css';

type Options = OptionInputs<typeof scannedOptions>;
type ScanStart = Request<'scan.run'> & { readonly out: string };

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
      await openDataset(request.out, { replacing: `${request.out}.partial` });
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
    <Setup first={first} job={job} onStart={(request) => void run(request)} onClose={leave} />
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
        <Button disabled={!hasBegun} onClick={watch}>
          Watch the results
        </Button>
      </Row>
    </Dialog>
  );
}

interface SetupProps {
  readonly first: ScanStart;
  readonly job: Job<'scan.run'>;
  readonly onStart: (request: ScanStart) => void;
  readonly onClose: () => void;
}

function Setup({ first, job, onStart, onClose }: SetupProps) {
  const [request, setRequest] = useState<ScanStart>({ ...first, resume: false });
  const { paths, out, overwrite = false } = request;
  const change = (changes: Partial<ScanStart>) => setRequest({ ...request, ...changes });
  const form = { values: request, onChange: (values: object) => setRequest(values as ScanStart) };
  const earlier = useCall('datasets.recognise', { path: out }, { fresh: true }).data;
  const partial = useCall('datasets.info', { path: `${out}.partial` }, { fresh: true }).data;
  const begun = partial?.kind === 'scan' ? (partial as unknown as ScanFacts) : undefined;

  function resume({ inputs, options, shard }: ScanFacts) {
    onStart({ ...options, paths: [...inputs], shard: shard ?? undefined, out, overwrite, resume: true });
  }

  const submit = (
    <Button type="submit" variant={begun ? 'plain' : 'primary'} disabled={Boolean(earlier) && !overwrite}>
      {begun ? 'Start afresh' : 'Scan'}
    </Button>
  );
  return (
    <Dialog title="Scan" width={640} onClose={onClose} onSubmit={() => onStart(request)} actions={submit}>
      {job.status === 'failed' && <JobBar job={job} label="Scanning" />}
      {begun && (
        <Notice
          action={
            <Button variant="primary" onClick={() => resume(begun)}>
              Resume
            </Button>
          }
        >
          A scan into {baseName(out)} has {resultsOf(begun.results, begun.plannedResults)}. Resuming keeps its
          runs and options.
        </Notice>
      )}
      <Runs paths={paths} onChange={(next) => change({ paths: next })} />
      <Field label="Results">
        <PathInput
          access="write"
          title="Results"
          value={out}
          onChange={(next) => change({ out: next ?? first.out })}
        />
      </Field>
      {earlier && (
        <Checkbox
          label={`Replace ${baseName(out)}, which exists`}
          value={overwrite}
          onChange={(next) => change({ overwrite: next })}
        />
      )}
      <Section title="Pointing" folded>
        <OptionsForm options={pointingOptions} {...form} />
      </Section>
      <Section title="Channels and events" folded>
        <OptionsForm options={{ ...channelOptions, ...eventOptions }} {...form} />
      </Section>
      <Section title="Known source" folded>
        <OptionsForm options={sourceOptions} {...form} />
      </Section>
    </Dialog>
  );
}

function Runs({
  paths,
  onChange,
}: {
  readonly paths: string[];
  readonly onChange: (paths: string[]) => void;
}) {
  async function add() {
    const chosen = await choosePaths({ title: 'Add runs', kind: 'folder', multiple: true });
    onChange([...new Set([...paths, ...chosen])]);
  }
  return (
    <Section title={counted(paths.length, 'run')}>
      <ul className={styles.runs} aria-label="Runs">
        {paths.map((path) => (
          <li key={path} title={path}>
            <span className={styles.words}>{baseName(path)}</span>
            {paths.length > 1 && (
              <IconButton
                icon={X}
                label={`Leave out ${baseName(path)}`}
                onClick={() => onChange(paths.filter((other) => other !== path))}
              />
            )}
          </li>
        ))}
      </ul>
      <Row>
        <Button icon={Plus} onClick={() => void add().catch(reportProblem)}>
          Add runs…
        </Button>
      </Row>
    </Section>
  );
}
