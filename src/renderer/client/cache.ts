import { type Query, QueryClient } from '@tanstack/react-query';
import type { MethodName } from '@/api/methods';

/** Replies that nothing shows are kept up to this count, so that stepping through a run takes no more memory. */
const MOST_UNUSED_REPLIES = 48;
const LONG_LIST = 256;

const listIds = new WeakMap<object, number>();
let lastListId = 0;

/** JSON that tells NaN from null, takes bigint, and knows a long list by its identity. */
function hashKey(key: unknown): string {
  return JSON.stringify(key, (_name, item: unknown) => {
    if (typeof item === 'bigint' || (typeof item === 'number' && !Number.isFinite(item))) return `#${item}`;
    const isList = Array.isArray(item) || ArrayBuffer.isView(item);
    if (!isList || (item as unknown[]).length < LONG_LIST) return item;
    if (!listIds.has(item)) listIds.set(item, ++lastListId);
    return `#list ${listIds.get(item)!}`;
  });
}

export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      // The default would pause every call on a laptop with no network.
      networkMode: 'always',
      retry: false,
      staleTime: Infinity,
      structuralSharing: false,
      queryKeyHashFn: hashKey,
    },
    mutations: { networkMode: 'always' },
  },
});

const cache = queryClient.getQueryCache();
const isUnused = (query: Query) => query.getObserversCount() === 0 && query.state.fetchStatus === 'idle';

cache.subscribe(({ type }) => {
  if (type !== 'added') return;
  const unused = cache.getAll().filter((query) => isUnused(query) && query.state.status !== 'pending');
  for (const query of unused.slice(0, -MOST_UNUSED_REPLIES)) cache.remove(query);
});

function forget(predicate: (query: Query) => boolean): Promise<void> {
  queryClient.removeQueries({ predicate: (query) => predicate(query) && isUnused(query) });
  return queryClient.invalidateQueries({ predicate });
}

/** Forgets every reply whose request named the path, and asks again for those on screen. */
export function refresh(path: string): Promise<void> {
  return forget(({ queryHash }) => queryHash.includes(JSON.stringify(path).slice(1, -1)));
}

/** The same for every reply of one method. */
export function refreshMethod(name: MethodName): Promise<void> {
  return forget(({ queryKey }) => queryKey[0] === name);
}
