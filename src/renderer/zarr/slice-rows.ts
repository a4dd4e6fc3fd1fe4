import { toCsv } from '@/api/csv';
import { ProblemError } from '@/api/problem';
import type { SliceView } from '@/api/zarr/types';
import { numberCell } from '@/api/zarr/words';
import { call } from '../client';
import { placeOf, type SliceRequest, withSpan } from './view';

export interface SliceRow {
  readonly label: string;
  readonly cells: readonly string[];
  readonly absent: readonly boolean[];
}

export interface Layout {
  readonly down: number;
  readonly across: number;
}

const MOST_EXPORTED = 2 ** 22;
const VALUES_PER_REQUEST = 2 ** 16;

export const lengthAlong = ({ window }: SliceRequest, axis: number): number => window[axis]?.count ?? 1;

function rowsOf({ axes, text, absent }: SliceView, { down, across }: Layout): SliceRow[] {
  const [labels, columns] = [axes[down]?.labels ?? [''], axes[across]?.labels ?? ['']];
  const place = placeOf(down, across, labels.length, columns.length);
  return labels.map((label, row) => ({
    label,
    cells: columns.map((_, column) => text[place(row, column)]!),
    absent: columns.map((_, column) => absent?.[place(row, column)] === 1),
  }));
}

/** The rows from `first` up to but not `end`, counted within the request's window. */
export async function fetchRows(
  request: SliceRequest,
  layout: Layout,
  first: number,
  end: number,
  signal?: AbortSignal,
): Promise<SliceRow[]> {
  const start = (request.window[layout.down]?.start ?? 0) + first;
  return rowsOf(
    await call(
      'zarr.slice',
      { ...withSpan(request, layout.down, start, end - first), as: 'text' },
      { signal },
    ),
    layout,
  );
}

/** Asks for the labels across and the titles, without the rows. */
export const headRequest = (request: SliceRequest, { down }: Layout): SliceRequest => ({
  ...withSpan(request, down, 0, 0),
  as: 'text',
});

/** What a view shows, as a table with the labels down its side. */
export async function sliceCsv(request: SliceRequest, shown: Layout, caption: string): Promise<string> {
  const layout = shown.down < 0 ? { down: shown.across, across: -1 } : shown;
  const [height, width] = [lengthAlong(request, layout.down), lengthAlong(request, layout.across)];
  if (height * width > MOST_EXPORTED)
    throw new ProblemError(
      'too-large',
      'This table is too long to export here. Narrow its range, or use "boresight zarr read --out".',
    );
  const { axes } = await call('zarr.slice', headRequest(request, layout));
  const step = Math.floor(VALUES_PER_REQUEST / width);
  const pages: SliceRow[][] = [];
  for (let first = 0; first < height; first += step)
    pages.push(await fetchRows(request, layout, first, Math.min(height, first + step)));
  const header = [axes[layout.down]?.title ?? '', ...(axes[layout.across]?.labels ?? ['value'])];
  const rows = pages
    .flat()
    .map(({ label, cells, absent }) => [
      numberCell(label),
      ...cells.map((cell, at) => (absent[at] ? null : numberCell(cell))),
    ]);
  return toCsv(header, rows, [caption]);
}
