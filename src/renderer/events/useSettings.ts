import { type SetStateAction, useMemo, useState } from 'react';
import type { AnalysisInputs } from '@/api/events/methods';
import { useViewState } from '../workspace';
import type { Tour } from './tour';

export interface Settings {
  /** As the user has set them: the calibration stays among them while it is switched off. */
  readonly options: AnalysisInputs;
  readonly setOptions: (next: SetStateAction<AnalysisInputs>) => void;
  readonly isCalibrated: boolean;
  readonly setCalibrated: (isCalibrated: boolean) => void;
  /** What the analysis is asked for. */
  readonly applied: AnalysisInputs;
}

export function calibrateWith({ setOptions, setCalibrated }: Settings, calibration: string[]): void {
  setOptions((options) => ({ ...options, calibration }));
  setCalibrated(true);
}

function settingsOf(options: AnalysisInputs, isOn: boolean) {
  const isCalibrated = isOn && Boolean(options.calibration?.length);
  return { options, isCalibrated, applied: isCalibrated ? options : { ...options, calibration: undefined } };
}

/** The options of a dataset's own view, which are restored when it is opened again. */
export function useSettings(): Settings {
  const [options, setOptions] = useViewState<AnalysisInputs>('options', {});
  const [isOn, setCalibrated] = useViewState('calibrated', true);
  return { ...useMemo(() => settingsOf(options, isOn), [options, isOn]), setOptions, setCalibrated };
}

/** A tour's options. The user's changes last while the tour's own stay, and a polarisation for one stop. */
export function useTourSettings({ options: given, pol, position }: Tour): Settings {
  const [changed, setChanged] = useState<{ over: string; position: number; options: AnalysisInputs }>();
  const [isOn, setCalibrated] = useState(true);
  const over = JSON.stringify(given);
  const own = changed?.over === over ? changed : undefined;
  const options =
    own?.position === position ? own.options : { ...(own?.options ?? given), pol: pol ?? undefined };
  return {
    ...settingsOf(options, isOn),
    setOptions: (next) =>
      setChanged({ over, position, options: typeof next === 'function' ? next(options) : next }),
    setCalibrated,
  };
}
