import { keepPreviousData, queryOptions, useQuery } from '@tanstack/react-query';
import type { MethodName, Request, Result } from '@/api/methods';
import { type Problem, toProblem } from '@/api/problem';
import { queryClient } from './cache';
import { call } from './call';

export interface CallState<Value> {
  readonly data: Value | undefined;
  readonly problem: Problem | undefined;
  readonly warnings: readonly string[];
  /** A reply is on its way. */
  readonly busy: boolean;
  /** With `keepPrevious`: `data` still answers an earlier request. */
  readonly isPrevious: boolean;
  readonly retry: () => void;
}

const NO_WARNINGS: readonly string[] = [];

function callQuery<Name extends MethodName>(name: Name, request: Request<Name> | null) {
  return queryOptions({
    queryKey: [name, request] as readonly unknown[],
    enabled: request !== null,
    async queryFn({ signal }) {
      const warnings: string[] = [];
      const value = await call(name, request!, {
        signal,
        onEvent(event) {
          if (event.type === 'warning') warnings.push(event.message);
        },
      });
      return { value, warnings };
    },
  });
}

/** A cached call that follows its request. A null request asks nothing; `fresh` asks again on each mounting. */
export function useCall<Name extends MethodName>(
  name: Name,
  request: Request<Name> | null,
  { keepPrevious = false, fresh = false } = {},
): CallState<Result<Name>> {
  const { data, error, isFetching, isPlaceholderData, refetch } = useQuery({
    ...callQuery(name, request),
    ...(fresh && { staleTime: 0 }),
    placeholderData: keepPrevious && request !== null ? keepPreviousData : undefined,
  });
  return {
    data: error ? undefined : data?.value,
    problem: error ? toProblem(error) : undefined,
    warnings: data?.warnings ?? NO_WARNINGS,
    busy: isFetching,
    isPrevious: isPlaceholderData,
    retry: () => void refetch(),
  };
}

/** Fills the cache of `useCall` ahead of need. */
export function prefetch<Name extends MethodName>(name: Name, request: Request<Name>): void {
  // A failure is met again, and shown, when the reply is needed.
  queryClient.query(callQuery(name, request)).catch(() => undefined);
}
