import type { scanMethods } from '@/api/scan/methods';
import { rowAt } from '@/api/scan/table';
import type { Handlers } from '../handler';
import { exportSelection } from './export';
import { mergeShares } from './merge';
import { openForReview } from './opened';
import { planShares, runScan } from './run';
import { plotOf, selectedEvents, selectRows, statisticsOf } from './selection';
import { readVerdicts, saveVerdict } from './verdicts';

export const handlers: Handlers<typeof scanMethods> = {
  'scan.run': runScan,
  'scan.shares': planShares,
  'scan.merge': mergeShares,

  'scan.open': async ({ path }, context) => (await openForReview(path, context)).summary,
  async 'scan.page'({ first, count, ...query }, context) {
    const { table, rows } = await selectRows(query, context);
    const page = rows.subarray(first, first + count);
    return { total: rows.length, first, rows: Array.from(page, (row) => rowAt(table, row)) };
  },
  async 'scan.position'({ row, ...query }, context) {
    const position = (await selectRows(query, context)).rows.indexOf(row);
    return position < 0 ? null : position;
  },
  'scan.plot': async ({ x, y, zoom, ...query }, context) =>
    plotOf(await selectRows(query, context), { x, y, zoom }, context),
  'scan.statistics': async (query, context) => statisticsOf(await selectRows(query, context), context),
  'scan.events': async (query, context) => selectedEvents(await selectRows(query, context), context),
  'scan.export': exportSelection,

  'scan.verdicts': ({ path }, context) => readVerdicts(path, context),
  'scan.judge': ({ path, ...change }, context) => saveVerdict(path, change, context),
  'scan.identify': (request, { pool }) => pool.run('scan.identify', request),
};
