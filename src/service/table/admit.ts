import type { Context } from '../handler';

/** A table names its subtables and members by path. Call this before reading one that a request names. */
export async function admitTable(
  path: string,
  { pool, signal, checkPath, warn }: Pick<Context, 'pool' | 'signal' | 'checkPath' | 'warn'>,
): Promise<void> {
  const outside = await pool.run('table.linksOutside', path, { signal });
  for (const target of outside) await checkPath({ path: target, access: 'read' });
  if (outside.length === 0) return;
  const more = outside.length > 1 ? ` and ${outside.length - 1} more` : '';
  warn(`${path} refers to ${outside[0]!}${more}, outside its own folder.`);
}
