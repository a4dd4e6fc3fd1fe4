import { createContext, use, useCallback, useEffect, useRef, useState } from 'react';
import { create } from 'zustand';
import type { CallEvent, Progress } from '@/api/method';
import type { Chunk, MethodName, Request, Result } from '@/api/methods';
import { type Pace, paceMeter } from '@/api/pace';
import { type Problem, toProblem } from '@/api/problem';
import { call } from './call';

export interface JobState<Value = unknown> {
  readonly status: 'idle' | 'running' | 'cancelling' | 'done' | 'failed' | 'cancelled';
  readonly progress?: Progress;
  readonly pace?: Pace;
  readonly warnings: readonly string[];
  readonly result?: Value;
  readonly problem?: Problem;
}

export interface Job<Name extends MethodName> extends JobState<Result<Name>> {
  readonly running: boolean;
  /** Never rejects: gives undefined if the job failed or was cancelled. Cancels an earlier run. */
  readonly start: (
    request: Request<Name>,
    onChunk?: (chunk: Chunk<Name>) => void,
  ) => Promise<Result<Name> | undefined>;
  readonly cancel: () => void;
  readonly reset: () => void;
}

/** The tab whose closing would cancel a job. */
export const JobTabContext = createContext('');

/** The jobs that run in the whole window. */
export const useRunningJobs = create<{ readonly jobs: readonly { readonly tabId: string }[] }>(() => ({
  jobs: [],
}));

const IDLE = { status: 'idle', warnings: [] } as const;

/** A long call that the user starts. It is cancelled when its component goes. */
export function useJob<Name extends MethodName>(name: Name): Job<Name> {
  type State = JobState<Result<Name>>;
  const [state, setState] = useState<State>(IDLE);
  const tabId = use(JobTabContext);
  const current = useRef<AbortController>(undefined);
  useEffect(() => () => current.current?.abort(), []);

  const start = useCallback<Job<Name>['start']>(
    async (request, onChunk) => {
      current.current?.abort();
      const run = (current.current = new AbortController());
      const update = (change: (old: State) => Partial<State>) => {
        if (current.current === run) setState((old) => ({ ...old, ...change(old) }));
      };
      const paceOf = paceMeter();
      const advance = (progress: Progress) => {
        const pace = paceOf(progress, performance.now());
        update(() => ({ progress, pace }));
      };
      const onEvent = (event: CallEvent<Chunk<Name>>) => {
        if (event.type === 'warning') update(({ warnings }) => ({ warnings: [...warnings, event.message] }));
        else if (event.type === 'progress') advance(event.progress);
        else if (current.current === run) onChunk?.(event.chunk);
      };
      setState({ ...IDLE, status: 'running' });
      const job = { tabId };
      useRunningJobs.setState(({ jobs }) => ({ jobs: [...jobs, job] }));
      try {
        const result = await call(name, request, { signal: run.signal, onEvent });
        update(() => ({ status: 'done', result }));
        return current.current === run ? result : undefined;
      } catch (error) {
        const problem = toProblem(error);
        update(() =>
          problem.kind === 'cancelled' ? { status: 'cancelled' } : { status: 'failed', problem },
        );
        return undefined;
      } finally {
        useRunningJobs.setState(({ jobs }) => ({ jobs: jobs.filter((other) => other !== job) }));
      }
    },
    [name, tabId],
  );

  const cancel = useCallback(() => {
    current.current?.abort();
    setState((old) => (old.status === 'running' ? { ...old, status: 'cancelling' } : old));
  }, []);

  const reset = useCallback(() => {
    current.current?.abort();
    current.current = undefined;
    setState(IDLE);
  }, []);

  return {
    ...state,
    running: state.status === 'running' || state.status === 'cancelling',
    start,
    cancel,
    reset,
  };
}
