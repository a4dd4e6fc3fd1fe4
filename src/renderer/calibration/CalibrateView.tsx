import { Ruler, SlidersHorizontal } from 'lucide-react';
import { useState } from 'react';
import type { CalibrationInput } from '@/api/calibration/methods';
import { runOptions } from '@/api/calibration/options';
import type { AnalysisInputs } from '@/api/events/methods';
import { channelOptions, sourceOptions } from '@/api/events/selection-options';
import { pickOptions } from '@/api/options';
import { filterOptions } from '@/api/pointing/options';
import { isCsv } from '@/api/scan/options';
import { refresh, useJob } from '../client';
import { Button, Divider, Empty, JobBar, ViewLayout } from '../ui';
import { notify, reportProblem, useViewState } from '../workspace';
import { CalibrateForm, type RunInputs } from './CalibrateForm';
import styles from './calibration.module.css';
import { outputBeside } from './outputs';
import { StoredCalibration } from './StoredCalibration';

interface CalibrateViewProps {
  /** The events to calibrate from. With none, the delays come from a table. */
  readonly inputs: readonly CalibrationInput[];
  /** True while the selection that `inputs` stands for is not yet known. */
  readonly isStale?: boolean;
  /** The options that the events were reviewed with. A field follows them until it is changed. */
  readonly reviewedWith?: AnalysisInputs;
  /** Switches on each calibration store that is written. */
  readonly onCalibrated?: (path: string) => void;
}

/** What says where the pulses came from and how they travelled, and which channels and frequencies see them. */
const HANDED_OVER = {
  ...channelOptions,
  ...sourceOptions,
  ...filterOptions,
  refractiveIndex: runOptions.refractiveIndex,
};

function changesFrom(defaults: RunInputs, values: RunInputs): RunInputs {
  const names = Object.keys({ ...defaults, ...values }) as (keyof RunInputs)[];
  return Object.fromEntries(
    names.filter((name) => values[name] !== defaults[name]).map((name) => [name, values[name]]),
  );
}

/** Chooses events and options, runs the calibration, and shows what it found. */
export function CalibrateView({ inputs, isStale, reviewedWith, onCalibrated }: CalibrateViewProps) {
  const defaults: RunInputs = pickOptions(HANDED_OVER, { headingOffset: 0, ...reviewedWith });
  const [changes, setChanges] = useViewState<RunInputs | null>('calibrate.options', null);
  const values = { ...defaults, ...changes };
  const setValues = (next: RunInputs) => setChanges(changesFrom(defaults, next));
  const [more, setMore] = useViewState<string[]>('calibrate.more', []);
  const [result, setResult] = useViewState<string | null>('calibrate.result', null);
  const [isChoosing, setChoosing] = useState(true);
  const job = useJob('calibration.run');

  function show(path: string) {
    void refresh(path);
    setResult(path);
    setChoosing(false);
    onCalibrated?.(path);
    notify(`Saved ${path}${onCalibrated ? ', and switched it on for these events' : ''}`);
  }

  async function run() {
    const beside = inputs[0]?.path ?? values.delays;
    const out = values.out ?? (beside === undefined ? undefined : await outputBeside(beside));
    const request = { ...values, out, inputs: [...inputs, ...more.map((path) => ({ path }))] };
    if (!(await job.start(request)) || !out) return;
    if (isCsv(out)) notify(`Saved ${out}`);
    else show(out);
  }

  if (result !== null && !isChoosing) {
    const back = (
      <>
        <Button
          icon={SlidersHorizontal}
          title="Choose other events or options"
          onClick={() => setChoosing(true)}
        >
          Options
        </Button>
        <Divider />
      </>
    );
    return (
      <StoredCalibration
        key={result}
        path={result}
        onRefitted={show}
        leading={back}
        isApplied={onCalibrated !== undefined}
        jobWarnings={job.warnings}
      />
    );
  }

  const form = (
    <CalibrateForm
      {...{ inputs, values, setValues, more, setMore }}
      running={job.running}
      canRun={!job.running && !isStale}
      onRun={() => void run().catch(reportProblem)}
    />
  );
  return (
    <ViewLayout sidebar={form} sidebarWidth={340}>
      <JobBar job={job} label="Calibrating" />
      <Empty
        icon={Ruler}
        title={inputs.length > 0 ? 'Calibrate from pulser events' : 'Calibrate from a table of delays'}
      >
        <p className={styles.advice}>
          {inputs.length > 0
            ? 'Say where the pulser was and which events are its own, unless the store already does.'
            : 'Give the pair delays of each pulser site, where the sites were, and the surveyed antennas.'}{' '}
          Positions need pulses from several azimuths and elevations. For cable delays alone, one source is
          enough.
        </p>
        {result !== null && <Button onClick={() => setChoosing(false)}>Back to the last result</Button>}
      </Empty>
    </ViewLayout>
  );
}
