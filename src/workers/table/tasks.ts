import { continueChecksum, type Page, readPage } from '@/datasets/table/cells';
import { linksOutside } from '@/datasets/table/outside';
import { openAt, summariseTable, type TableAddress } from '@/datasets/table/summary';

export const tasks = {
  'table.linksOutside': linksOutside,
  'table.summary'(address: TableAddress) {
    const table = openAt(address);
    return { summary: summariseTable(table), warnings: table.warnings };
  },
  'table.rows': (page: TableAddress & Page) => readPage(openAt(page), page),
  'table.checksum': (job: TableAddress & { column: string; row: number; crc32: number }) =>
    continueChecksum(openAt(job).column(job.column), job),
};
