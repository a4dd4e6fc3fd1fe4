import { useState } from 'react';
import type { importOptions } from '@/api/import/options';
import type { ImportFormat, ImportSurvey } from '@/api/import/types';
import { isGeometryPreset } from '@/api/import/geometry';
import type { OptionInputs } from '@/api/options';
import { call, useCall } from '../client';

export type Choices = OptionInputs<typeof importOptions>;
export type Reading = Pick<Choices, 'geometryColumns' | 'positions'>;
type SetUp = Pick<Choices, 'geometry' | 'channelMap' | 'refractiveIndex' | 'sampleRate'>;

type Correction = Partial<{ titles: string; reading: Reading }>;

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
  return { values: state.values, setValues: (values: Choices) => setState({ dropped, values }) };
}

/** How a geometry table is read. A correction is remembered with its file, for as long as its titles stay. */
export function useReading(geometry: string | undefined) {
  const file = geometry === undefined || isGeometryPreset(geometry) ? undefined : geometry;
  const remembered = useCall('files.viewState', file ? { path: file, view: VIEW } : null, { fresh: true });
  const plain = useCall('import.preview', file ? { inputs: [], geometry: file } : null, { fresh: true });
  const titles = JSON.stringify(plain.data?.geometry?.columns.map(({ title }) => title) ?? []);
  const [corrected, setCorrected] = useState<Record<string, Correction>>({});
  const correction = file ? (corrected[file] ?? remembered.data) : undefined;
  return {
    reading: (correction?.titles === titles ? correction.reading : undefined) ?? {},
    correct: (reading: Reading) => {
      if (!file) return;
      setCorrected({ ...corrected, [file]: { titles, reading } });
      call('files.setViewState', { path: file, view: VIEW, state: { titles, reading } }).catch(
        () => undefined,
      );
    },
    isLoading: remembered.busy || plain.busy,
    reload: plain.retry,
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
