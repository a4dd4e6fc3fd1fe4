import { useMemo } from 'react';
import { type EventId, formatEventId } from '@/api/events/selection-options';
import type { VerdictChange } from '@/api/scan/verdicts';
import { call, refreshMethod, useCall } from '../client';
import { reportProblem } from '../workspace';

/** The verdicts as they stand on the disk: one that could not be saved is never shown as given. */
export function useVerdicts(path: string, onJudged?: () => void) {
  const { data, problem } = useCall('scan.verdicts', { path }, { fresh: true });
  const byEvent = useMemo(
    () => new Map(data?.verdicts.map((given) => [formatEventId(given), given])),
    [data],
  );
  return {
    problem,
    byEvent,
    of: (id: EventId) => byEvent.get(formatEventId(id)),
    judge(change: VerdictChange) {
      call('scan.judge', { path, ...change })
        .then(() => refreshMethod('scan.verdicts'))
        .then(onJudged)
        .catch(reportProblem);
    },
  };
}

export type VerdictBook = ReturnType<typeof useVerdicts>;
