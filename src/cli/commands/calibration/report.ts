import type { CalibrationReport, ChannelReport } from '@/api/calibration/report';
import { AXES, type Axis, type BeforeAfter, type FitSummary } from '@/api/calibration/types';
import { DISPLAY, rejectionsOf } from '@/api/calibration/words';
import { type Column, fixed, formatTable } from '../../output';

function changeColumn(axis: Axis): Column<ChannelReport> {
  const { unit, factor, decimals } = DISPLAY[axis];
  return {
    title: `change in ${axis} (${unit})`,
    cell({ change, changeError, undetermined }) {
      const error = Number.isNaN(changeError[axis])
        ? ''
        : ` ± ${fixed(changeError[axis] * factor, decimals)}`;
      return `${undetermined.includes(axis) ? '? ' : ''}${fixed(change[axis] * factor, decimals)}${error}`;
    },
  };
}

function channelTable(channels: readonly ChannelReport[]): string {
  const changed = AXES.filter((axis) => channels.some(({ change }) => Math.abs(change[axis]) > 1e-9));
  return formatTable(channels, [
    { title: 'channel', cell: ({ channel }) => channel, align: 'left' },
    ...['x', 'y', 'z'].map((axis, at) => ({
      title: `${axis} (m)`,
      cell: ({ position }: ChannelReport) => fixed(position[at], 4),
    })),
    { title: 'delay (ns)', cell: ({ delay }) => fixed(delay, 3) },
    ...changed.map(changeColumn),
    { title: 'events', cell: ({ events }) => String(events) },
    { title: 'status', cell: ({ status }) => status, align: 'left' },
  ]);
}

const figure = (value: number) => (Number.isFinite(value) ? String(Number(value.toPrecision(3))) : '-');
const arrow = ({ before, after }: BeforeAfter) => `${figure(before)} -> ${figure(after)}`;

const FIT_COLUMNS: readonly Column<FitSummary>[] = [
  { title: 'fit', cell: ({ name }) => name || 'all', align: 'left' },
  { title: 'channels', cell: ({ channels }) => String(channels) },
  { title: 'events', cell: ({ pulses }) => String(pulses) },
  { title: 'timings', cell: ({ timings }) => String(timings) },
  { title: 'rms residual (ns)', cell: ({ residualNs }) => arrow(residualNs) },
  { title: 'held-out pointing error (°)', cell: ({ pointingErrorDeg }) => arrow(pointingErrorDeg) },
];

export function formatReport(report: CalibrationReport, out: string | undefined): string {
  const isOpen = report.channels.some(({ undetermined }) => undetermined.length > 0);
  const remarks = [
    ...(isOpen ? ['? marks what the data cannot fix.'] : []),
    ...rejectionsOf(report),
    ...report.notes,
    ...(out === undefined ? [] : [`Wrote ${out}.`]),
  ];
  return [channelTable(report.channels), formatTable(report.fits, FIT_COLUMNS), remarks.join('\n')]
    .join('\n\n')
    .trimEnd();
}
