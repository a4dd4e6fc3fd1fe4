import { useState } from 'react';
import type { importOptions } from '@/api/import/options';
import type { ImportFormat, ImportSurvey } from '@/api/import/types';
import { isGeometryPreset } from '@/api/import/geometry';
import type { OptionInputs } from '@/api/options';
import { call, useCall } from '../client';

export type Choices = OptionInputs<typeof importOptions>;
export type Reading = Pick<Choices, 'geometryColumns' | 'positions'>;
type SetUp = Pick<Choices, 'geometry' | 'channelMap' | 'refractiveIndex' | 'sampleRate'>;

const VIEW = 'geometry';
const NOTHING_DROPPED: ImportSurvey['tables'] = {};

const withoutUnset = <T extends object>(values: T) =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as T;

/** The options of an import: the dropped tables, under what the user has typed since they were dropped. */
export function useImportChoices(dropped = NOTHING_DROPPED) {
  const [state, setState] = useState<{ dropped: typeof dropped; values: Choices }>({
    dropped: NOTHING_DROPPED,
    values: {},
  });
  if (state.dropped !== dropped) {
    const values = { ...state.values };
    for (const role of ['geometry', 'channelMap', 'startTimes'] as const) {
      const [before, now] = [state.dropped[role], dropped[role]];
      if (now !== before && (now !== undefined || values[role] === before)) values[role] = now;
    }
    setState({ dropped, values: withoutUnset(values) });
  }
  const { geometry } = state.values;
  const file = geometry === undefined || isGeometryPreset(geometry) ? undefined : geometry;
  const remembered = useCall('files.viewState', file ? { path: file, view: VIEW } : null, { fresh: true });
  const [corrected, setCorrected] = useState<Record<string, Reading>>({});
  const reading = withoutUnset((file && (corrected[file] ?? (remembered.data as Reading | undefined))) || {});
  return {
    values: state.values,
    setValues: (values: Choices) => setState({ dropped, values }),
    /** How the geometry file is read. A correction is remembered with that file. */
    reading,
    correct(next: Reading) {
      if (!file) return;
      setCorrected({ ...corrected, [file]: next });
      call('files.setViewState', { path: file, view: VIEW, state: withoutUnset(next) }).catch(
        () => undefined,
      );
    },
    isLoading: remembered.busy,
  };
}

/** What the last import of this format used. It is offered, and never applied unasked. */
export function lastSetUp(format: ImportFormat): SetUp | undefined {
  const saved = localStorage.getItem(`import.${format}`);
  return saved ? (JSON.parse(saved) as SetUp) : undefined;
}

export function rememberSetUp(
  format: ImportFormat,
  { geometry, channelMap, refractiveIndex, sampleRate }: Choices,
): void {
  localStorage.setItem(
    `import.${format}`,
    JSON.stringify({ geometry, channelMap, refractiveIndex, sampleRate }),
  );
}
