// The columns of a table that stores its own rows.
import { join } from 'node:path';
import { ProblemError } from '@/api/problem';
import { Column } from './column';
import type { ManagerDescription, PlainDescription } from './description';
import { openAipsIO } from './managers/aipsio';
import { openIncremental } from './managers/incremental';
import type { Manager, ManagerSource } from './managers/manager';
import { openStandard } from './managers/standard';
import { openTiled } from './managers/tiled';
import { TILED_KINDS } from './managers/tiled-header';
import { damaged, unsupported } from './problems';
import { readLockedRows } from './side-files';
import { once } from './storage';

const OPENERS = new Map<string, (source: ManagerSource) => Manager>([
  ['StandardStMan', openStandard],
  ['IncrementalStMan', openIncremental],
  ['StManAipsIO', openAipsIO],
  ...Object.keys(TILED_KINDS).map((type) => [type, openTiled] as const),
]);

function bind(path: string, table: PlainDescription, { type, sequenceNumber, spec }: ManagerDescription) {
  const columns = table.columns.filter((column) => column.sequenceNumber === sequenceNumber);
  const opener = table.container || columns.length === 0 ? undefined : OPENERS.get(type);
  const { littleEndian, privateKeywords } = table;
  const source = {
    path: join(path, `table.f${sequenceNumber}`),
    type,
    spec,
    littleEndian,
    columns,
    privateKeywords,
  };
  return { ...source, open: opener && once(() => opener(source)) };
}

type Binding = ReturnType<typeof bind>;

/** The row count on which the readable managers agree, if they do. */
function heldRows(bindings: readonly Binding[]): number | undefined {
  const counts = bindings.flatMap(({ open }) => {
    try {
      return open ? [open().rows] : [];
    } catch (error) {
      if (error instanceof ProblemError) return []; // Reported when one of its columns is read.
      throw error;
    }
  });
  return new Set(counts).size === 1 ? counts[0] : undefined;
}

/** casacore's rule, but that rows which it would silently drop for want of table.lock are kept. */
function countRows(path: string, table: PlainDescription, bindings: readonly Binding[]) {
  const locked = readLockedRows(path);
  const held = locked > 0 ? undefined : heldRows(bindings);
  if (held === undefined || held <= table.rows) return { rows: locked || table.rows, warnings: [] };
  const warning =
    `${path} has no row count in table.lock, and that in table.dat (${table.rows}) is out of date. ` +
    `The ${held} rows in its data files are used. Keep table.lock when you copy a table.`;
  return { rows: held, warnings: [warning] };
}

function checkRows(path: string, held: number, rows: number): void {
  if (held >= rows) return;
  const [kind, cause] =
    held === 0
      ? (['invalid', 'was emptied'] as const)
      : (['damaged', 'was cut short, or copied while it was being written'] as const);
  throw new ProblemError(
    kind,
    `${path} holds ${held} rows where its table claims ${rows}: the table ${cause}. Use a whole copy of it.`,
  );
}

export function plainColumns(path: string, table: PlainDescription) {
  const bindings = table.managers.map((manager) => bind(path, table, manager));
  const { rows, warnings } = countRows(path, table, bindings);
  const columns = table.columns.map((description) => {
    const binding = bindings.find((candidate) => candidate.columns.includes(description));
    if (!binding) throw damaged(join(path, 'table.dat'), `column ${description.name} has no storage manager`);
    const storage = () => {
      if (!binding.open)
        throw unsupported(`Column ${description.name} of ${path}`, table.container ?? binding.type);
      const manager = binding.open();
      checkRows(binding.path, manager.rows, rows);
      if (manager.rows > rows) {
        warnings.push(
          `${binding.path} holds ${manager.rows} rows, but its table claims only ${rows}, which are read.`,
        );
      }
      return manager.storage(binding.columns.indexOf(description));
    };
    return new Column({ tablePath: path, rows, description, manager: binding.type, storage });
  });
  return { rows, columns, warnings };
}
