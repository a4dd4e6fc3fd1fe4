import { useState } from 'react';
import type { MethodName, Request, Result } from '@/api/methods';
import { refresh, useJob } from '../client';
import { Button, JobBar, Notice } from '../ui';
import { notify } from '../workspace';

/** A job that writes where the user has chosen, and asks before it replaces anything. Show its `notices`. */
export function useWriting<Name extends MethodName>(name: Name, describe: (result: Result<Name>) => string) {
  type Asked = Request<Name> & { readonly out: string };
  const job = useJob(name);
  const [asked, setAsked] = useState<Asked>();

  async function write(request: Asked, overwrite = false) {
    setAsked(overwrite ? undefined : request);
    const result = await job.start({ ...request, overwrite });
    if (!result) return;
    notify(`Saved ${describe(result)} to ${request.out}`);
    await refresh(request.out);
  }

  const answers = asked && (
    <>
      <Button autoFocus onClick={job.reset}>
        Keep
      </Button>
      <Button onClick={() => void write(asked, true)}>Replace</Button>
    </>
  );
  const notices =
    asked && job.problem?.kind === 'exists' ? (
      <Notice tone="warning" action={answers}>
        {asked.out} already exists.
      </Notice>
    ) : (
      <JobBar job={job} label="Saving" />
    );
  return { write, running: job.running, notices };
}
