import pLimit from 'p-limit';
import { attempt, unwrap } from '@/api/problem';
import type { Checksum, ColumnSummary, tableMethods, TableSummary } from '@/api/table/methods';
import type { TableAddress } from '@/datasets/table/summary';
import type { Context, Handlers } from '../handler';
import { admitTable } from './admit';

async function summarise(address: TableAddress, context: Context): Promise<TableSummary> {
  await admitTable(address.path, context);
  const { summary, warnings } = await context.pool.run('table.summary', address, { signal: context.signal });
  warnings.forEach(context.warn);
  return summary;
}

export const handlers: Handlers<typeof tableMethods> = {
  'table.summary': summarise,

  async 'table.rows'(page, context) {
    await admitTable(page.path, context);
    return context.pool.run('table.rows', page, { signal: context.signal });
  },

  async 'table.checksums'({ workers, ...address }, context) {
    const { pool, signal, progress } = context;
    const { rows, columns } = await summarise(address, context);
    const readable = ({ kind, problem }: ColumnSummary) => kind !== 'record' && problem === null;
    const total = rows * columns.filter(readable).length;
    let done = 0;
    async function checksumOf(column: ColumnSummary): Promise<Checksum> {
      if (!readable(column)) return { crc32: null, problem: column.problem };
      let state = { row: 0, crc32: 0 };
      while (state.row < rows) {
        const job = { ...address, column: column.name, ...state };
        const reply = await attempt(() => pool.run('table.checksum', job, { signal, priority: 'job' }));
        if (!reply.ok && reply.problem.kind === 'damaged') return { crc32: null, problem: reply.problem };
        state = unwrap(reply);
        done += state.row - job.row;
        progress({ done, total, unit: 'cells' });
      }
      return { crc32: state.crc32, problem: null };
    }
    return pLimit(workers ?? pool.size).map(columns, checksumOf);
  },
};
