import { useMemo } from 'react';
import { phaseRmsDeg } from '@/api/locit/rows';
import type { Estimate, Fit, Positions, Solution } from '@/api/locit/types';
import { Badge, type Column, fixed, Muted, Table, type Tone } from '../ui';

interface SolutionTableProps {
  readonly positions: Positions;
  readonly selected: Solution;
  readonly onSelect: (solution: Solution) => void;
}

function statusOf({ antenna, fit }: Solution): readonly [string, Tone] | undefined {
  if (!fit) return ['unsolved', 'danger'];
  if (fit.doubtful) return ['in doubt', 'danger'];
  if (fit.warning) return ['warning', 'warning'];
  return antenna.reference ? ['reference', 'info'] : undefined;
}

function StatusBadge({ solution }: { readonly solution: Solution }) {
  const [word, tone] = statusOf(solution) ?? [];
  return (
    word && (
      <Badge tone={tone} hint={solution.reason ?? solution.fit.warning ?? undefined}>
        {word}
      </Badge>
    )
  );
}

/** Enough to show the first digit of the typical error, and within what a column holds. */
function decimalsFor(solutions: readonly Solution[]): number {
  const errorsMm = solutions.flatMap(({ fit, antenna }) =>
    fit && !antenna.reference ? [1000 * fit.itrfM.error[0]] : [],
  );
  const typicalMm = errorsMm.sort((a, b) => a - b)[errorsMm.length >> 1] ?? 1;
  return typicalMm < 0.05 ? 3 : typicalMm < 1 ? 2 : 1;
}

function columnsFor({ solutions, options }: Positions): Column<Solution>[] {
  const decimals = decimalsFor(solutions);
  const length = (title: string, of: (fit: Fit) => Estimate | null): Column<Solution> => ({
    key: title,
    title,
    unit: 'mm',
    width: 104,
    value: ({ fit }) => fit && of(fit)?.value,
    whole({ fit }) {
      const { value = NaN, error = NaN } = (fit && of(fit)) ?? {};
      return [value, error].map((metres) => fixed(1000 * metres, decimals)).join('±');
    },
    cell({ fit }) {
      const estimate = fit && of(fit);
      if (!estimate) return fixed(null, 0);
      return (
        <span>
          {fixed(1000 * estimate.value, decimals)} <Muted>± {fixed(1000 * estimate.error, decimals)}</Muted>
        </span>
      );
    },
  });
  const rms = ({ fit }: Solution) => fit && phaseRmsDeg(fit);
  const columns: (Column<Solution> | false)[] = [
    { key: 'antenna', title: 'Antenna', align: 'left', width: 68, value: ({ antenna }) => antenna.name },
    { key: 'station', title: 'Station', align: 'left', width: 60, value: ({ antenna }) => antenna.station },
    options.combineDdis === 'no' && { key: 'ddi', title: 'DDI', width: 40, value: ({ ddi }) => ddi },
    ...['X', 'Y', 'Z'].map((axis, at) =>
      length(axis, ({ itrfM }) => ({ value: itrfM.value[at]!, error: itrfM.error[at]! })),
    ),
    options.fitKterm && length('K', ({ kM }) => kM),
    {
      key: 'rms',
      title: 'RMS',
      unit: '°',
      width: 56,
      value: rms,
      cell: (solution) => fixed(rms(solution), 1),
    },
    { key: 'samples', title: 'Samples', width: 66, value: ({ fit }) => fit?.track.weight.length },
    {
      key: 'status',
      title: 'Status',
      align: 'left',
      width: 82,
      value: (solution) => statusOf(solution)?.[0],
      cell: (solution) => <StatusBadge solution={solution} />,
    },
  ];
  return columns.filter((column) => column !== false);
}

export function SolutionTable({ positions, selected, onSelect }: SolutionTableProps) {
  const columns = useMemo(() => columnsFor(positions), [positions]);
  return (
    <Table
      label="Solutions"
      columns={columns}
      rows={positions.solutions}
      isSelected={(row) => row === selected}
      onSelect={onSelect}
    />
  );
}
