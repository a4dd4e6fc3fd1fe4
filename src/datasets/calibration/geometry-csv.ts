import type { ChannelSolution } from '@/api/calibration/types';
import { type Cell, toCsv } from '@/api/csv';
import type { Channel } from '@/api/events/types';

type Column = readonly [title: string, cell: (channel: Channel, solution: ChannelSolution) => Cell];

const COLUMNS: readonly Column[] = [
  ['channel', ({ label }) => label],
  ['antenna', ({ antenna }) => antenna],
  ['pol', ({ pol }) => pol],
  ...['x', 'y', 'z'].map((axis, at): Column => [`${axis}_m`, (_, { positionM }) => positionM[at]]),
  ['cable_delay_ns', (_, { delayNs }) => delayNs],
  ['azimuth_deg', ({ azimuthDeg }) => azimuthDeg],
  ['elevation_deg', ({ elevationDeg }) => elevationDeg],
  ['sector', ({ sector }) => sector],
  ['ring', ({ ring }) => ring],
  ['subarray', ({ subarray }) => subarray],
  ...['x', 'y', 'z'].map((axis, at): Column => [
    `${axis}_error_m`,
    (_, { positionErrorM }) => positionErrorM[at],
  ]),
  ['delay_error_ns', (_, { errors }) => errors.delay],
  ['status', (_, { verdict }) => verdict],
  ['undetermined', (_, { undetermined }) => undetermined.join(' ') || null],
];

/** Every channel, calibrated or not, as a table that `--geometry` reads. Columns that no channel fills are left out. */
export function geometryCsv(survey: readonly Channel[], solutions: readonly ChannelSolution[]): string {
  const cellsOf = ([, cell]: Column) => survey.map((channel, at) => cell(channel, solutions[at]!));
  const filled = COLUMNS.filter((column) =>
    cellsOf(column).some((cell) => cell !== null && !Number.isNaN(cell)),
  );
  return toCsv(
    filled.map(([title]) => title),
    survey.map((channel, at) => filled.map(([, cell]) => cell(channel, solutions[at]!))),
  );
}
