// A node's path, like a store's key, has no leading slash; the root is "".
import { ProblemError } from '@/api/problem';
import { quote } from './json';

export function joinPath(parent: string, child: string): string {
  return parent === '' || child === '' ? parent + child : `${parent}/${child}`;
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The path of a node from a group that it lies in. */
export function relativePath(group: string, path: string): string {
  return group === '' ? path : path.slice(group.length + 1);
}

/** The groups above a node, nearest first. */
export function ancestorsOf(path: string): string[] {
  return path === '' ? [] : [parentOf(path), ...ancestorsOf(parentOf(path))];
}

/** Follows a path from a node, or from the root if it starts with "/". Null if it climbs out. */
export function resolvePath(from: string, path: string): string | null {
  const parts = from === '' || path.startsWith('/') ? [] : from.split('/');
  for (const step of path.split('/')) {
    if (step === '..') {
      if (parts.pop() === undefined) return null;
    } else if (step !== '' && step !== '.') parts.push(step);
  }
  return parts.join('/');
}

/** What file managers, and interrupted writes, leave among the nodes and chunks. */
export function isLitter(name: string): boolean {
  return /^(__MACOSX|\._.*|\.DS_Store|Thumbs\.db|desktop\.ini|\..*\.(lock|removed))$/.test(name);
}

export function checkNodeName(name: string): void {
  if (/^(\.*|\.z.*|zarr\.json|__.*)$|[/\\\0]/.test(name) || isLitter(name)) {
    throw new ProblemError('usage', `${quote(name)} cannot name a Zarr node. Choose a plain name.`);
  }
}
