import { useState } from 'react';
import type { ScanSummary } from '@/api/scan/types';
import { resultsOf } from '@/api/scan/words';
import { Button, Notice } from '../ui';
import { ScanDialog } from './ScanDialog';

/** The name that a partial scan takes when it is whole. */
export const finishedName = (path: string) => path.replace(/\.partial[\\/]?$/, '');

export function Unfinished({ path, summary }: { readonly path: string; readonly summary: ScanSummary }) {
  const [open, setOpen] = useState(false);
  const { rows, plannedRows, inputs, options } = summary;
  const out = finishedName(path);
  const resume = out !== path && inputs[0] && (
    <>
      <Button onClick={() => setOpen(true)}>Resume…</Button>
      <ScanDialog path={inputs[0].path} {...{ options, out, open }} onOpenChange={setOpen} />
    </>
  );
  return (
    <Notice tone="warning" action={resume}>
      This scan is unfinished: it has {resultsOf(rows, plannedRows)}.
    </Notice>
  );
}
