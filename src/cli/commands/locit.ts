import { exportOptions, fitOptions, parallelOptions } from '@/api/locit/options';
import { isAnySolved, rowOf, type SolutionRow } from '@/api/locit/rows';
import type { Positions } from '@/api/locit/types';
import { option, outputOptions, workerOptions } from '@/api/options';
import { ProblemError } from '@/api/problem';
import { value } from '@/api/values';
import { defineCommand } from '../command';
import { type Column, fixed, formatTable } from '../output';

function millimetres(metres: number | null | undefined, errorM: number | null | undefined): string {
  return typeof metres === 'number'
    ? `${fixed(1000 * metres, 3)} ± ${fixed(1000 * (errorM ?? NaN), 3)}`
    : '-';
}

function noteOn({ reference, reason, doubtful, warning }: SolutionRow): string {
  if (reason) return 'no solution';
  if (doubtful) return 'in doubt';
  if (warning) return 'see warning';
  return reference ? 'reference' : '';
}

function columnsFor({ options }: Positions): Column<SolutionRow>[] {
  const columns: (Column<SolutionRow> | false)[] = [
    { title: 'Antenna', align: 'left', cell: ({ antenna }) => antenna },
    { title: 'Station', align: 'left', cell: ({ station }) => station },
    options.combineDdis === 'no' && { title: 'DDI', cell: ({ ddi }) => fixed(ddi, 0) },
    ...['X', 'Y', 'Z'].map((axis, at) => ({
      title: `${axis} (mm)`,
      cell: ({ itrf, itrfError }: SolutionRow) => millimetres(itrf?.[at], itrfError?.[at]),
    })),
    options.fitKterm && { title: 'K (mm)', cell: ({ k, kError }) => millimetres(k, kError) },
    { title: 'RMS (°)', cell: ({ phaseRms }) => fixed(phaseRms, 1) },
    { title: 'Samples', cell: ({ samples }) => fixed(samples, 0) },
    { title: 'Outliers', cell: ({ outliers }) => fixed(outliers, 0) },
    { title: '', align: 'left', cell: noteOn },
  ];
  return columns.filter((column) => column !== false);
}

export const command = defineCommand({
  name: 'locit',
  usage: '<input>',
  summary:
    'Fit antenna position corrections to a CASA gain table or a .locit.zarr, or export a .position.zarr.',
  engine: 'brief',
  options: {
    ...fitOptions,
    ...outputOptions,
    positionName: option(value.path('write'), {
      help: "astrohack's name for --out.",
      otherwise: 'INPUT.position.zarr',
    }),
    ...exportOptions,
    ...parallelOptions,
    ...workerOptions,
  },
  async run({ args, options, call, print }) {
    const path = args[0]!;
    const result = await call('locit.run', { path, ...options, out: options.out ?? options.positionName });
    const rows = result.solutions.map(rowOf);
    const footer = `ITRF corrections, relative to ${result.referenceAntenna}.${result.out ? ` Wrote ${result.out}.` : ''}`;
    print({ ...result, solutions: rows }, () => `${formatTable(rows, columnsFor(result))}\n${footer}`);
    if (!isAnySolved(result.solutions)) {
      throw new ProblemError(
        'invalid',
        `No antenna of ${path} has a solution, so nothing was written. Each one's reason is given above.`,
      );
    }
  },
});
