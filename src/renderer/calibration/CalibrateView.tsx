import { Ruler, SlidersHorizontal } from 'lucide-react';
import { useState } from 'react';
import type { CalibrationInput } from '@/api/calibration/methods';
import { refresh, useJob } from '../client';
import { Button, Divider, Empty, JobBar, ViewLayout } from '../ui';
import { reportProblem, useViewState } from '../workspace';
import { CalibrateForm, type RunInputs } from './CalibrateForm';
import styles from './calibration.module.css';
import { outputBeside } from './outputs';
import { StoredCalibration } from './StoredCalibration';

interface CalibrateViewProps {
  /** The events to calibrate from. With none, the delays come from a table. */
  readonly inputs: readonly CalibrationInput[];
  /** What the user has set elsewhere, such as while reviewing the events. A field follows it until changed. */
  readonly defaults?: RunInputs;
  /** Told of each calibration store that is written. */
  readonly onCalibrated?: (path: string) => void;
}

function changesFrom(defaults: RunInputs, values: RunInputs): RunInputs {
  const names = Object.keys({ ...defaults, ...values }) as (keyof RunInputs)[];
  return Object.fromEntries(
    names.filter((name) => values[name] !== defaults[name]).map((name) => [name, values[name]]),
  );
}

/** Chooses events and options, runs the calibration, and shows what it found. */
export function CalibrateView({ inputs, defaults, onCalibrated }: CalibrateViewProps) {
  const [changes, setChanges] = useViewState<RunInputs | null>('calibrate.options', null);
  const values = { ...defaults, ...changes };
  const setValues = (next: RunInputs) => setChanges(changesFrom(defaults ?? {}, next));
  const [more, setMore] = useViewState<string[]>('calibrate.more', []);
  const [result, setResult] = useState<string | null>(null);
  const [isChoosing, setChoosing] = useState(true);
  const job = useJob('calibration.run');

  function show(path: string) {
    void refresh(path);
    setResult(path);
    setChoosing(false);
    onCalibrated?.(path);
  }

  async function run() {
    const beside = inputs[0]?.path ?? values.delays;
    const out = values.out ?? (beside === undefined ? undefined : await outputBeside(beside));
    const request = { ...values, out, inputs: [...inputs, ...more.map((path) => ({ path }))] };
    if ((await job.start(request)) && out && !/\.csv$/i.test(out)) show(out);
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
        jobWarnings={job.warnings}
      />
    );
  }

  const form = (
    <CalibrateForm
      {...{ inputs, values, setValues, more, setMore }}
      running={job.running}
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
