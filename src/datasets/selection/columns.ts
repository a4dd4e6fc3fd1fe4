import type { ColumnSpec } from '@/formats/table';

export const RUN_COLUMN: ColumnSpec = { names: ['run', 'run number', 'run id', 'run no', 'run num'] };
export const EVENT_COLUMN: ColumnSpec = {
  names: ['event', 'event number', 'event id', 'event no', 'event num', 'events', 'evt'],
};
