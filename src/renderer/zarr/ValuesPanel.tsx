import { COMPLEX_PARTS } from '@/api/zarr/options';
import type { ArraySummary, NodeDetails } from '@/api/zarr/types';
import { useCall } from '../client';
import { baseName } from '../files';
import { Checkbox, count, Empty, Notice, Panel, Segmented, Select, Warnings } from '../ui';
import { useShortcuts, useViewState } from '../workspace';
import { DimensionRow, type Role } from './DimensionRow';
import styles from './Explorer.module.css';
import { sliceCsv } from './slice-rows';
import { SlicePlot } from './SlicePlot';
import { SliceTable } from './SliceTable';
import { lastName } from './useTree';
import {
  type ArrayView,
  defaultView,
  type DimensionView,
  freeAxes,
  identityOf,
  type Shown,
  windowOf,
} from './view';

/** The dimension that had the role takes the one that this gives up. */
function withRole(view: ArrayView, axis: number, role: Role): ArrayView {
  const { x, y } = view;
  if (role === 'across') return { ...view, x: axis, y: axis === y ? x : y };
  if (role === 'down') return { ...view, y: axis, x: axis === x ? y : x };
  const spare = [...view.dimensions.keys()].findLast((other) => other !== x && other !== y) ?? y;
  return withRole(view, view.mode === 'line' ? y : spare, axis === x ? 'across' : 'down');
}

export function ValuesPanel({
  shown,
  array,
  details,
}: {
  readonly shown: Shown;
  readonly array: ArraySummary;
  readonly details: NodeDetails;
}) {
  const { shape, dtype, dimensions } = array;
  const { isNumeric, isEncoded } = details;
  const [stored, setView] = useViewState<ArrayView | null>('view', null);
  const view = stored?.of === identityOf(array) ? stored : defaultView(array, isNumeric);
  const axes = useCall('zarr.axes', shown);
  const layout = freeAxes(view);
  const { window, cut } = windowOf(view, shape);
  const { mode, part, decode } = view;
  const request = { ...shown, window, part, decode, as: mode === 'table' ? 'text' : 'numbers' } as const;
  const roleOf = (axis: number): Role =>
    axis === layout.across ? 'across' : axis === layout.down ? 'down' : 'hold';
  const free: Role[] = mode === 'line' ? ['across'] : ['across', 'down'];
  const roles: Role[] = shape.length > free.length ? ['hold', ...free] : free.slice(0, shape.length);
  const setDimension = (axis: number, next: DimensionView) =>
    setView({ ...view, dimensions: view.dimensions.map((old, at) => (at === axis ? next : old)) });

  const held = [...shape.keys()].filter((axis) => roleOf(axis) === 'hold');
  const step = (by: number) => () => {
    const [axis, old] = [held[0]!, view.dimensions[held[0] ?? -1]];
    if (old) setDimension(axis, { ...old, index: Math.max(0, Math.min(shape[axis]! - 1, old.index + by)) });
  };
  useShortcuts('Zarr', [
    { keys: ['k'], does: 'Next index of the first held dimension', run: step(1) },
    { keys: ['j'], does: 'Previous index of the first held dimension', run: step(-1) },
  ]);

  const [name, isComplex, isEmpty] = [
    lastName(array.path) || baseName(shown.path),
    dtype.startsWith('complex'),
    shape.includes(0),
  ];
  const caption = [
    `${baseName(shown.path)}: /${array.path}`,
    ...held.map((axis) => `${dimensions[axis]!} index ${window[axis]!.start}`),
    isComplex && part,
    isEncoded && (decode ? 'decoded' : 'as stored'),
  ]
    .filter(Boolean)
    .join(', ');
  const modes = [
    { value: 'table', label: 'Table' },
    { value: 'line', label: 'Line', disabled: !isNumeric || shape.length < 1 },
    { value: 'image', label: 'Image', disabled: !isNumeric || shape.length < 2 },
  ] as const;
  const actions = (
    <>
      {isEncoded && (
        <Checkbox
          label="Decode"
          hint="Apply CF masks, scaling and times."
          value={decode}
          onChange={(next) => setView({ ...view, decode: next })}
        />
      )}
      {isComplex && (
        <Select
          label="Complex part"
          choices={COMPLEX_PARTS}
          value={part}
          onChange={(next) => setView({ ...view, part: next })}
        />
      )}
      <Segmented
        label="Show as"
        choices={modes}
        value={mode}
        onChange={(next) => setView({ ...view, mode: next })}
      />
    </>
  );
  const key = [mode, layout.down, layout.across].join();
  return (
    <Panel
      title="Values"
      subtitle={name}
      area="values"
      actions={actions}
      problem={axes.problem}
      onRetry={axes.retry}
      busy={axes.busy}
      exportName={name}
      caption={caption}
      csv={isEmpty ? undefined : () => sliceCsv(request, layout, caption)}
    >
      {isEmpty && <Empty>This array holds no values.</Empty>}
      {axes.data && !isEmpty && (
        <>
          <div className={styles.controls}>
            <div className={styles.dimensions}>
              {axes.data.map((about, axis) => (
                <DimensionRow
                  key={axis}
                  {...{ request, axis, about, roles }}
                  length={shape[axis]!}
                  view={view.dimensions[axis]!}
                  role={roleOf(axis)}
                  onChange={(next) => setDimension(axis, next)}
                  onRole={(role) => setView(withRole(view, axis, role))}
                />
              ))}
            </div>
            <Warnings warnings={axes.warnings} />
            {cut.map((axis) => (
              <Notice key={axis}>
                The first {count(window[axis]!.count)} of this range along {dimensions[axis]} are shown. Type
                a range A..B to see others.
              </Notice>
            ))}
          </div>
          {mode === 'table' ? (
            <SliceTable key={key} {...{ request, layout, dtype }} />
          ) : (
            <SlicePlot key={key} {...{ request, layout, name, isComplex }} />
          )}
        </>
      )}
    </Panel>
  );
}
