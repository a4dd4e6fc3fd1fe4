import { useCall } from '../client';
import { type Column, Muted, PagedTable, Pending } from '../ui';
import styles from './Explorer.module.css';
import { fetchRows, headRequest, type Layout, lengthAlong, type SliceRow } from './slice-rows';
import type { SliceRequest } from './view';

const widthFor = (letters: number) => Math.min(240, 18 + 7 * letters);

export function SliceTable({
  request,
  layout,
  dtype,
}: {
  readonly request: SliceRequest;
  readonly layout: Layout;
  readonly dtype: string;
}) {
  const { data, ...pending } = useCall('zarr.slice', headRequest(request, layout), {
    keepPrevious: true,
  });
  if (!data) return <Pending {...pending} />;
  const [side, top] = [data.axes[layout.down], data.axes[layout.across]];
  const isText = !/^(u?int|float|complex|bool)/.test(dtype);
  const letters = /^(u?int(8|16)|bool)$/.test(dtype) ? 6 : /(16|32|complex64)$/.test(dtype) ? 11 : 20;
  const columns = (top?.labels ?? ['Value']).map((title, at): Column<SliceRow> => ({
    key: String(at),
    title,
    unit: top ? undefined : (data.units ?? undefined),
    width: widthFor(Math.max(letters, title.length)),
    align: isText ? 'left' : undefined,
    cell: ({ cells, absent }) => (
      <span
        title={absent[at] ? 'The fill value: this chunk is absent.' : cells[at]}
        className={absent[at] ? styles.absent : undefined}
      >
        {cells[at]}
      </span>
    ),
  }));
  const labels: Column<SliceRow>[] = side
    ? [
        {
          key: 'label',
          title: top ? `${side.title} \\ ${top.title}` : side.title,
          align: 'left',
          width: side.isTime ? 210 : 150,
          cell: ({ label }) => <Muted>{label}</Muted>,
        },
      ]
    : [];
  return (
    <PagedTable
      label="Values"
      columns={[...labels, ...columns]}
      rowCount={lengthAlong(request, layout.down)}
      queryKey={[request, layout]}
      fetchRows={(first, end, signal) => fetchRows(request, layout, first, end, signal)}
    />
  );
}
