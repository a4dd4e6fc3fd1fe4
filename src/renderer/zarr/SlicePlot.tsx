import { useMemo } from 'react';
import type { AxisPart, SliceView } from '@/api/zarr/types';
import { useCall } from '../client';
import { Chart, type ChartOption, type ImageAxis, ImagePlot, ZOOM_X } from '../plots';
import { Notice, Pending, significant } from '../ui';
import styles from './Explorer.module.css';
import type { Layout } from './slice-rows';
import { placeOf, type SliceRequest } from './view';

const MOST_MARKED_POINTS = 100;
/** How far, as a share of one step, a coordinate may lie from an even grid. */
const EVENNESS = 0.01;
/** The two ends of a cyclic map have one colour, so they must be one phase. */
const WHOLE_TURN_DEG = [-180, 180] as const;

interface PlotProps {
  readonly slice: SliceView;
  readonly layout: Layout;
  readonly quantity: string;
}

const titleOf = ({ title, isTime, labels }: AxisPart) =>
  isTime ? `${title} (s from ${labels[0] ?? ''})` : title;

/** By value if the coordinates are evenly spaced; otherwise by index, with their labels as the ticks. */
function imageAxis(part: AxisPart): ImageAxis {
  const { positions, labels } = part;
  const [count, start] = [labels.length, positions?.[0] ?? NaN];
  const step = ((positions?.at(-1) ?? NaN) - start) / (count - 1);
  const isEven =
    step > 0 && positions?.every((position, at) => Math.abs(position - start - at * step) <= EVENNESS * step);
  if (isEven) return { name: titleOf(part), start, step, count };
  const format = (index: number) =>
    positions && Number.isInteger(index) ? significant(positions[index], 6) : (labels[index] ?? '');
  return { name: titleOf(part), start: 0, step: 1, count, format };
}

function SliceImage({
  slice,
  layout: { down, across },
  quantity,
  isCyclic,
}: PlotProps & { readonly isCyclic: boolean }) {
  const [side, top] = [slice.axes[down]!, slice.axes[across]!];
  const image = useMemo(() => {
    const [x, y] = [imageAxis(top), { ...imageAxis(side), inverse: true }];
    const place = placeOf(down, across, y.count, x.count);
    const pick = (from: ArrayLike<number>) =>
      slice.numbers.map((_, at) => from[place(Math.floor(at / x.count), at % x.count)]!);
    return { x, y, values: pick(slice.numbers), masked: slice.absent ? pick(slice.absent) : undefined };
  }, [slice, side, top, down, across]);
  return (
    <ImagePlot
      label="Image of the values"
      {...image}
      colourLabel={quantity}
      colourMap={isCyclic ? 'cyclic' : 'viridis'}
      limits={isCyclic ? WHOLE_TURN_DEG : undefined}
      readout={({ row, column, value, masked }) =>
        `${side.title} ${side.labels[row]!}, ${top.title} ${top.labels[column]!}: ${masked ? 'absent' : significant(value, 7)}`
      }
    />
  );
}

function SliceLine({ slice, layout, quantity }: PlotProps) {
  const option = useMemo((): ChartOption => {
    const part = slice.axes[layout.across]!;
    const { positions, labels } = part;
    const data = Array.from(slice.numbers, (value, at) => [
      positions?.[at] ?? at,
      slice.absent?.[at] || !Number.isFinite(value) ? NaN : value,
      at,
    ]);
    // A long line is thinned for drawing, so a point carries its own index.
    const tip = (point: unknown) => {
      const [, value, at] = point as [number, number, number];
      return `${part.title} ${labels[at]!}\n${significant(value, 9)}`;
    };
    return {
      xAxis: positions
        ? { name: titleOf(part), min: 'dataMin', max: 'dataMax' }
        : { name: part.title, type: 'category', data: [...labels] },
      yAxis: { name: quantity, scale: true, nameGap: 52 },
      tooltip: { trigger: 'axis', formatter: (items) => tip([items].flat()[0]!.data) },
      dataZoom: ZOOM_X,
      series: [{ type: 'line', data, sampling: 'minmax', showSymbol: data.length <= MOST_MARKED_POINTS }],
    };
  }, [slice, layout.across, quantity]);
  return <Chart label="Line of the values" option={option} />;
}

export function SlicePlot({
  request,
  layout,
  name,
  isComplex,
}: {
  readonly request: SliceRequest;
  readonly layout: Layout;
  readonly name: string;
  readonly isComplex: boolean;
}) {
  const { data, problem, busy, retry } = useCall('zarr.slice', request, { keepPrevious: true });
  if (!data) return <Pending problem={problem} retry={retry} />;
  const quantity = `${isComplex ? `${name}, ${request.part}` : name}${data.units === null ? '' : ` (${data.units})`}`;
  const props = { slice: data, layout, quantity };
  return (
    <div className={styles.plot} aria-busy={busy}>
      {data.absent && (
        <Notice tone="warning">
          Chunks are absent here. Their values are {layout.down < 0 ? 'left out' : 'hatched'}.
        </Notice>
      )}
      {layout.down < 0 ? (
        <SliceLine {...props} />
      ) : (
        <SliceImage {...props} isCyclic={isComplex && request.part === 'phase'} />
      )}
    </div>
  );
}
