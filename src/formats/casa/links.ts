import { existsSync } from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';

export function isTable(folder: string): boolean {
  return existsSync(join(folder, 'table.dat'));
}

/** Where a path stored in the table at `folder` leads. */
export function resolveLink(folder: string, stored: string): string {
  const path = stored.replaceAll('\0', '');
  if (path.startsWith('././')) return join(folder, path);
  if (path.startsWith('./')) return join(folder, '..', path);
  if (path.endsWith('/.')) {
    const steps = path.split('/').filter((step) => step !== '' && step !== '.');
    return steps.reduce((above) => dirname(above), resolve(folder));
  }
  // An absolute path is of the writer's computer; a copy of its table may have come along.
  const name = posix.basename(path);
  return (
    [join(folder, name), join(folder, '..', name)].find(
      (near) => name !== '' && resolve(near) !== resolve(folder) && isTable(near),
    ) ?? resolve(folder, path)
  );
}
