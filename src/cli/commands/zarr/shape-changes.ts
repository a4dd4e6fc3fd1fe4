import type { ShapeChange } from '@/api/zarr/types';
import { shapeText } from '@/api/zarr/words';
import { formatTable } from '../../output';

export function formatChanges(changes: readonly ShapeChange[]): string {
  return formatTable(changes, [
    { title: 'array', align: 'left', cell: ({ path }) => `/${path}` },
    { title: 'before', cell: ({ before }) => shapeText(before) },
    { title: 'now', cell: ({ shape }) => shapeText(shape) },
  ]);
}
