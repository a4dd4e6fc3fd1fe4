import { useRef } from 'react';
import type { EventId } from '@/api/events/selection-options';
import type { TableRow } from '@/api/scan/table';
import type { ScanSummary } from '@/api/scan/types';
import { call } from '../client';
import { saveVerdict, useVerdictKeys } from '../events/useVerdicts';
import { reportProblem } from '../workspace';

/** Names one row of the store, for `scan.page`. */
export const rowRequest = (path: string, { revision }: ScanSummary, row: number) => ({
  path,
  revision,
  first: row,
  count: 1,
});

export const eventOf = ({ run, event }: TableRow) => ({ run, event }) as Required<EventId>;

/** The keys that judge the event of the marked row. */
export function useJudging(
  path: string,
  summary: ScanSummary,
  marked: number | null,
  onJudged: () => void,
): void {
  // One at a time, so that the last key pressed has the last word.
  const queue = useRef(Promise.resolve());

  async function save(row: number, verdict: string | null) {
    const [found] = (await call('scan.page', rowRequest(path, summary, row))).rows;
    await saveVerdict(summary.inputs[found!.input as number]!.path, { ...eventOf(found!), verdict });
    onJudged();
  }

  function judge(verdict: string | null) {
    if (marked !== null) queue.current = queue.current.then(() => save(marked, verdict)).catch(reportProblem);
  }

  useVerdictKeys(judge);
}
