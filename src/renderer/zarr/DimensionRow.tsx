import { value } from '@/api/values';
import type { AxisSummary } from '@/api/zarr/types';
import { call, useCall } from '../client';
import { count, Muted, NumberInput, ParsedInput, Segmented, Select, Slider } from '../ui';
import { reportProblem } from '../workspace';
import styles from './Explorer.module.css';
import type { DimensionView, SliceRequest } from './view';

export type Role = 'hold' | 'across' | 'down';

interface DimensionRowProps {
  readonly request: SliceRequest;
  readonly axis: number;
  readonly about: AxisSummary;
  readonly length: number;
  readonly view: DimensionView;
  readonly role: Role;
  readonly roles: readonly Role[];
  readonly onChange: (view: DimensionView) => void;
  readonly onRole: (role: Role) => void;
}

const ROLE_NAMES = { hold: 'Hold', across: 'Across', down: 'Down' };
const LABEL = value.text();

/** The label at one index. The other dimensions are empty, so it reads at most one value. */
function useLabel(request: SliceRequest, axis: number, index: number | undefined): string | undefined {
  const window = request.window.map(({ set }, at) =>
    at === axis ? { start: index ?? 0, count: 1, set } : { start: 0, count: 0 },
  );
  const labelled =
    index === undefined ? null : ({ ...request, window, as: 'text', part: 'real', decode: false } as const);
  return useCall('zarr.slice', labelled, { keepPrevious: true }).data?.axes[axis]?.labels[0];
}

/** One dimension: shown over a range, or held at an index. Either may be typed as labels, values or times. */
export function DimensionRow({
  request,
  axis,
  about,
  length,
  view,
  role,
  roles,
  onChange,
  onRole,
}: DimensionRowProps) {
  const { name, sets } = about;
  const isHeld = role === 'hold';
  const [first, last] = view.range ?? [0, length - 1];
  const from = useLabel(request, axis, isHeld ? view.index : first);
  const to = useLabel(request, axis, isHeld ? undefined : last);
  const span = from === undefined || to === undefined ? undefined : `${from}..${to}`;

  function locate(text: string | undefined) {
    if (text === undefined) {
      onChange(isHeld ? view : { ...view, range: null });
      return;
    }
    const { path, node, revision } = request;
    call('zarr.locate', { path, node, revision, axis, set: view.set ?? name, text })
      .then((range) => onChange(isHeld ? { ...view, index: range[0] } : { ...view, range }))
      .catch(reportProblem);
  }

  const hold = (index = 0) => onChange({ ...view, index });
  return (
    <div role="group" aria-label={name} className={styles.dimension}>
      {sets.length > 1 ? (
        <Select
          label={`Coordinates of ${name}`}
          choices={sets}
          value={view.set ?? name}
          onChange={(set) => onChange({ ...view, set })}
        />
      ) : (
        <strong title={about.summary}>{name}</strong>
      )}
      <span>
        {roles.length > 1 && (
          <Segmented
            label={`Role of ${name}`}
            choices={roles.map((choice) => ({ value: choice, label: ROLE_NAMES[choice] }))}
            value={role}
            onChange={onRole}
          />
        )}
      </span>
      {isHeld ? (
        <span className={styles.held}>
          <Slider
            label={`Position along ${name}`}
            min={0}
            max={length - 1}
            value={view.index}
            onChange={hold}
          />
          <Muted>index</Muted>
          <NumberInput
            label={`Index along ${name}`}
            integer
            min={0}
            max={length - 1}
            width={64}
            value={view.index}
            onChange={hold}
          />
          {about.hasLabels && (
            <ParsedInput
              label={`Label along ${name}`}
              type={LABEL}
              width={190}
              value={from}
              onChange={locate}
            />
          )}
        </span>
      ) : (
        <ParsedInput
          label={`Range along ${name}`}
          type={LABEL}
          placeholder={span}
          value={view.range ? span : undefined}
          onChange={locate}
        />
      )}
      <Muted>of {count(length)}</Muted>
    </div>
  );
}
