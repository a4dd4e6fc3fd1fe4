// A table of sources that is about other events would otherwise change nothing, and say nothing.
import type { SourceOptions } from '@/api/events/selection-options';
import type { HeaderColumns } from '@/api/events/types';
import { headerAt } from '../events/headers';
import type { SelectableHeader } from './events';
import { readSourceTable } from './source-table';

type TableOption = Partial<Pick<SourceOptions, 'sources'>>;

/** Whether a row of `--sources` covers an event. Without a table, every event counts as covered. */
export async function loadSourceCover({
  sources,
}: TableOption): Promise<(header: SelectableHeader) => boolean> {
  if (sources === undefined) return () => true;
  const lookUp = await readSourceTable(sources);
  return (header) => lookUp(header) !== null;
}

export async function coversAny(
  options: TableOption,
  headers: HeaderColumns,
  indices: Uint32Array | readonly number[],
): Promise<boolean> {
  const covers = await loadSourceCover(options);
  return indices.some((index) => covers(headerAt(headers, index)));
}

/** The warning for a job of which no event is covered. */
export function unusedSources({ sources }: TableOption): string {
  return `${sources!} covers none of the selected events, so it gives no source. Check its runs, event numbers and times.`;
}
