import { useQueries } from '@tanstack/react-query';
import { toProblem } from '@/api/problem';
import type { NodeSummary } from '@/api/zarr/types';
import { call } from '../client';

export interface TreeRow {
  readonly node: NodeSummary;
  readonly depth: number;
  readonly isOpen: boolean;
  readonly isLoading: boolean;
  /** Its place among its siblings, from 1, and their number. */
  readonly place: readonly [number, number];
}

export const parentPath = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));
export const lastName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
export const groupsAbove = (path: string): string[] =>
  path === '' ? [] : [...groupsAbove(parentPath(path)), parentPath(path)];

/** The visible lines of the tree. Only open groups are listed. With a filter, only matching names and open groups show. */
export function useTree(
  path: string,
  revision: number,
  root: NodeSummary,
  open: readonly string[],
  filter: string,
) {
  const listings = useQueries({
    queries: open.map((node) => ({
      queryKey: ['zarr.children', path, node, revision],
      queryFn: ({ signal }: { signal: AbortSignal }) =>
        call('zarr.children', { path, node, revision }, { signal }),
    })),
  });
  const byGroup = new Map(open.map((node, at) => [node, listings[at]!]));
  const wanted = filter.trim().toLowerCase();
  const rows: TreeRow[] = [];
  const problems: string[] = [];
  const visit = (node: NodeSummary, depth: number, place: TreeRow['place']) => {
    const listing = node.kind === 'group' ? byGroup.get(node.path) : undefined;
    if (!listing && depth > 0 && !lastName(node.path).toLowerCase().includes(wanted)) return;
    rows.push({ node, depth, place, isOpen: listing !== undefined, isLoading: listing?.isPending ?? false });
    if (listing?.error) problems.push(toProblem(listing.error).message);
    listing?.data?.forEach((child, at, all) => visit(child, depth + 1, [at + 1, all.length]));
  };
  visit(root, 0, [1, 1]);
  return { rows, problems };
}
