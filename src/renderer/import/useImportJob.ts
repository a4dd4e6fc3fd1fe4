import { useEffect, useRef } from 'react';
import type { Request } from '@/api/methods';
import { useJob } from '../client';
import { openDataset } from '../workspace';
import { closeTab, refreshChangedDatasets, showTab, useTabs } from '../workspace/tabs';
import { rememberSetUp } from './useImportChoices';

/** A shorter import is not worth showing twice. */
const SHOW_AFTER_MS = 700;

/** Runs an import, shows the store while it grows, and then the finished one in its place. */
export function useImportJob(onDone: () => void, previewWarnings: readonly string[] = []) {
  const job = useJob('import.run');
  const hasNewWarnings = useRef(false);
  useEffect(() => {
    hasNewWarnings.current = job.warnings.some((warning) => !previewWarnings.includes(warning));
  });

  async function start(request: Request<'import.run'>): Promise<void> {
    const ownTab = useTabs.getState().activeId;
    const early: { path?: string; timer?: number; opened?: Promise<void> } = {};
    const result = await job.start({ ...request, showEarly: true }, ({ path }) => {
      if (early.opened) void refreshChangedDatasets();
      early.path = path;
      early.timer ??= window.setTimeout(() => {
        early.opened = openDataset(path, { as: 'events' });
      }, SHOW_AFTER_MS);
    });
    clearTimeout(early.timer);
    await early.opened;
    if (result) {
      rememberSetUp(result.format, request);
      await openDataset(result.path, { as: 'events', replacing: early.path });
    } else if (early.opened) closeTab(`events:${early.path!}`);
    // What was lost, or found only on reading every event, is told here and must be seen.
    if (result?.damaged === 0 && !hasNewWarnings.current) onDone();
    else showTab(ownTab);
  }

  return { job, start };
}
