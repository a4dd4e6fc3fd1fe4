import { useState } from 'react';
import type { AnalysisInputs } from '@/api/events/methods';
import { useViewState } from '../workspace';
import type { Tour } from './tour';

export interface Settings {
  /** As the user has set them: the calibration stays among them while it is switched off. */
  readonly options: AnalysisInputs;
  readonly setOptions: (next: AnalysisInputs) => void;
  readonly isCalibrated: boolean;
  readonly setCalibrated: (isCalibrated: boolean) => void;
  /** Takes up these calibrations, switched on. */
  readonly calibrateWith: (stores: string[]) => void;
  /** What the analysis is asked for. */
  readonly applied: AnalysisInputs;
}

function settingsOf(options: AnalysisInputs, isOn: boolean) {
  const isCalibrated = isOn && Boolean(options.calibration?.length);
  return { options, isCalibrated, applied: isCalibrated ? options : { ...options, calibration: undefined } };
}

/** For `openDataset`: the events with a calibration switched on, and their other options as they were. */
export const calibratedView = (store: string) => ({ tab: 'review', calibration: [store], calibrated: true });

/** The options of a dataset's own view, which are restored when it is opened again. */
export function useSettings(): Settings {
  const [others, setOthers] = useViewState<AnalysisInputs>('options', {});
  const [stores, setStores] = useViewState<string[] | null>('calibration', null);
  const [isOn, setCalibrated] = useViewState('calibrated', true);
  return {
    ...settingsOf({ ...others, calibration: stores ?? undefined }, isOn),
    setCalibrated,
    setOptions({ calibration, ...rest }) {
      setOthers(rest);
      setStores(calibration ?? null);
    },
    calibrateWith(calibration) {
      setStores(calibration);
      setCalibrated(true);
    },
  };
}

/** A tour's options. The user's changes last while the tour's own stay, and a polarisation for one stop. */
export function useTourSettings({ options: given, pol, position }: Tour): Settings {
  const [changed, setChanged] = useState<{ over: string; position: number; options: AnalysisInputs }>();
  const [isOn, setCalibrated] = useState(true);
  const over = JSON.stringify(given);
  const own = changed?.over === over ? changed : undefined;
  const options =
    own?.position === position ? own.options : { ...(own?.options ?? given), pol: pol ?? undefined };
  const setOptions = (next: AnalysisInputs) => setChanged({ over, position, options: next });
  return {
    ...settingsOf(options, isOn),
    setCalibrated,
    setOptions,
    calibrateWith(calibration) {
      setOptions({ ...options, calibration });
      setCalibrated(true);
    },
  };
}
