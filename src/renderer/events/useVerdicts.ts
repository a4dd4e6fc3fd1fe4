import { type EventId, formatEventId } from '@/api/events/selection-options';
import { CLEAR_VERDICT_KEY, type Verdict, type VerdictChange, VERDICTS } from '@/api/scan/verdicts';
import { call, refreshMethod, useCall } from '../client';
import { reportProblem, useShortcuts } from '../workspace';

const NO_VERDICTS: readonly Verdict[] = [];
const indexes = new WeakMap<readonly Verdict[], Map<string, Verdict>>();

/** Quick however often it is asked: a list is indexed once. */
export function verdictIn(verdicts: readonly Verdict[], id: EventId): Verdict | undefined {
  if (!indexes.has(verdicts))
    indexes.set(verdicts, new Map(verdicts.map((given) => [formatEventId(given), given])));
  return indexes.get(verdicts)!.get(formatEventId(id));
}

/** Saves a verdict or a note, and has it shown in every view of those events. */
export async function saveVerdict(path: string, change: VerdictChange): Promise<void> {
  await call('scan.judge', { path, ...change });
  void refreshMethod('scan.verdicts');
}

export function useVerdictKeys(judge: (verdict: string | null) => void): void {
  useShortcuts('Verdicts', [
    ...VERDICTS.map(({ verdict, key }) => ({
      keys: [key],
      does: `Mark as ${verdict}`,
      run: () => judge(verdict),
    })),
    { keys: [CLEAR_VERDICT_KEY], does: 'Clear the verdict', run: () => judge(null) },
  ]);
}

/** The verdicts as they stand on the disk: one that could not be saved is never shown as given. */
export function useVerdicts(path: string) {
  const { data, problem } = useCall('scan.verdicts', { path }, { fresh: true });
  const all = data?.verdicts ?? NO_VERDICTS;
  return {
    problem,
    all,
    of: (id: EventId) => verdictIn(all, id),
    judge: (change: VerdictChange) => void saveVerdict(path, change).catch(reportProblem),
  };
}

export type VerdictBook = ReturnType<typeof useVerdicts>;
