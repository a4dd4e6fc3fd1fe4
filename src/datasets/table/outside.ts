import { readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { openTable, type Table } from '@/formats/casa/table';
import { isWithin } from '../locations';
import { orProblem } from './problems';

const MOST_LINKED_TABLES = 10_000;

/** The tables and files outside a table's folder that its subtables, members and symbolic links lead to. */
export function linksOutside(path: string): string[] {
  const root = realpathSync(path);
  const [seen, outside] = [new Set<string>(), new Set<string>()];
  function reach(target: string): string | undefined {
    const real = orProblem(() => realpathSync(target)).value;
    if (real !== undefined && !isWithin(real, root)) outside.add(real);
    return real;
  }
  const waiting: (() => Table)[] = [() => openTable(path)];
  for (const open of waiting) {
    const table = orProblem(open).value;
    const real = table && reach(table.path);
    if (!table || real === undefined || seen.has(real) || seen.size > MOST_LINKED_TABLES) continue;
    seen.add(real);
    for (const entry of readdirSync(real, { withFileTypes: true })) {
      if (entry.isSymbolicLink() && entry.name.startsWith('table.')) reach(join(real, entry.name));
    }
    waiting.push(...table.content.lenders.map((lender) => () => lender));
    waiting.push(...[...table.content.links.values()].flat().map((folder) => () => openTable(folder)));
  }
  return [...outside].filter(
    (target) => ![...outside].some((other) => other !== target && isWithin(target, other)),
  );
}
