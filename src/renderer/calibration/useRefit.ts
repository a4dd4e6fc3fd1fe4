import { useState } from 'react';
import { fitOptions } from '@/api/calibration/options';
import type { CalibrationOverview } from '@/api/calibration/report';
import type { OptionInputs } from '@/api/options';
import { useJob } from '../client';
import { reportProblem } from '../workspace';
import { outputAfter } from './outputs';

export type FitInputs = OptionInputs<typeof fitOptions>;

/** Labels that can be switched out of the next fit, and back in. */
export interface Exclusions {
  readonly labels: readonly string[];
  readonly toggle: (label: string) => void;
}

function useExclusions(stored: readonly string[]): Exclusions & { readonly isChanged: boolean } {
  const [labels, setLabels] = useState(stored);
  return {
    labels,
    isChanged: labels.length !== stored.length || labels.some((label) => !stored.includes(label)),
    toggle: (label) =>
      setLabels((old) => (old.includes(label) ? old.filter((other) => other !== label) : [...old, label])),
  };
}

/** The next fit of a stored calibration: it starts from the options that made this one. */
export function useRefit(path: string, overview: CalibrationOverview, onRefitted: (path: string) => void) {
  const [stored] = useState(
    () =>
      Object.fromEntries(
        Object.entries(overview.options).filter(([name]) => name in fitOptions),
      ) as FitInputs,
  );
  const [options, setOptions] = useState(stored);
  const channels = useExclusions(
    overview.channels.filter(({ status }) => status === 'excluded').map(({ channel }) => channel),
  );
  const events = useExclusions(
    overview.pulses.filter(({ status }) => status === 'excluded').map(({ label }) => label),
  );
  const method = overview.options.method === 'plain' ? ('plain' as const) : ('refined' as const);
  const job = useJob('calibration.run');

  async function refit() {
    const out = await outputAfter(path);
    const exclusions = { excludeAntennas: [...channels.labels], excludeEvents: [...events.labels] };
    if (await job.start({ ...options, ...exclusions, method, inputs: [{ path }], out })) onRefitted(out);
  }
  const isChanged = channels.isChanged || events.isChanged || options !== stored;
  return {
    method,
    options,
    setOptions,
    channels,
    events,
    job,
    isChanged,
    run: () => void refit().catch(reportProblem),
  };
}

export type Refit = ReturnType<typeof useRefit>;
