import { Plus, X } from 'lucide-react';
import { useState } from 'react';
import { channelOptions, eventOptions, sourceOptions } from '@/api/events/selection-options';
import type { Request } from '@/api/methods';
import type { Options } from '@/api/options';
import { pointingOptions } from '@/api/pointing/options';
import { scannedOptions } from '@/api/scan/options';
import type { ScanFacts } from '@/api/scan/types';
import { flagsOf, resultsOf } from '@/api/scan/words';
import { counted } from '@/api/words';
import { type Job, useCall } from '../client';
import { baseName, choosePaths } from '../files';
import {
  Button,
  Checkbox,
  Dialog,
  Field,
  IconButton,
  JobBar,
  Muted,
  Notice,
  OptionsForm,
  PathInput,
  Row,
  Section,
} from '../ui';
import { reportProblem } from '../workspace';
import styles from './scan.module.css';

export type ScanStart = Request<'scan.run'> & { readonly out: string };

const GROUPS: Record<string, Options> = {
  Pointing: pointingOptions,
  'Channels and events': { ...channelOptions, ...eventOptions },
  'Known source': sourceOptions,
};

interface ScanSetupProps {
  readonly first: ScanStart;
  readonly job: Job<'scan.run'>;
  readonly onStart: (request: ScanStart) => void;
  readonly onClose: () => void;
}

/** Chooses runs and options. Where the output has a partial, resuming it is what Enter does. */
export function ScanSetup({ first, job, onStart, onClose }: ScanSetupProps) {
  const [request, setRequest] = useState<ScanStart>({ ...first, resume: false, shard: undefined });
  const [isAfresh, setAfresh] = useState(false);
  const { paths, out, overwrite = false } = request;
  const change = (changes: Partial<ScanStart>) => setRequest({ ...request, ...changes });
  const existing = useCall('datasets.recognise', { path: out }, { fresh: true });
  const partial = useCall('datasets.info', { path: `${out}.partial` }, { fresh: true });
  const isTaken = existing.data !== undefined;
  const begun = partial.data?.kind === 'scan' ? (partial.data as unknown as ScanFacts) : undefined;
  const resumed = begun &&
    !isAfresh && { ...begun.options, paths: [...begun.inputs], shard: begun.shard ?? undefined };
  const chosen = resumed ? { ...resumed, out, overwrite, resume: true } : request;

  const submit = (
    <Button type="submit" variant="primary" disabled={partial.busy || (isTaken && !overwrite)}>
      {resumed ? 'Resume' : 'Scan'}
    </Button>
  );
  const discard = <Checkbox label="Discard it" value={isAfresh} onChange={setAfresh} />;
  return (
    <Dialog title="Scan" width={640} onClose={onClose} onSubmit={() => onStart(chosen)} actions={submit}>
      {job.status === 'failed' && <JobBar job={job} label="Scanning" />}
      {begun && (
        <Notice action={discard}>
          An unfinished scan of {counted(begun.inputs.length, 'run')} has{' '}
          {resultsOf(begun.results, begun.plannedResults)}.
        </Notice>
      )}
      {!resumed && <Runs paths={paths} onChange={(next) => change({ paths: next })} />}
      <Field label="Results">
        <PathInput
          access="write"
          title="Results"
          value={out}
          onChange={(next) => change({ out: next ?? first.out })}
        />
      </Field>
      {isTaken && (
        <Checkbox
          label={`Replace ${baseName(out)}, which exists`}
          value={overwrite}
          onChange={(next) => change({ overwrite: next })}
        />
      )}
      <Muted>Options: {flagsOf(scannedOptions, chosen).join(' ') || 'the defaults'}</Muted>
      {!resumed &&
        Object.entries(GROUPS).map(([title, options]) => (
          <Section key={title} title={title} folded>
            <OptionsForm
              options={options}
              values={request}
              onChange={(values) => setRequest(values as ScanStart)}
            />
          </Section>
        ))}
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
