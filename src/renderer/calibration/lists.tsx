import type { ChannelReport, PulseReport } from '@/api/calibration/report';
import { AXES, type Axis, isCalibrated } from '@/api/calibration/types';
import { CHANNEL_REASONS, DISPLAY, PULSE_REASONS } from '@/api/calibration/words';
import { toCsv } from '@/api/csv';
import { Badge, type Column, fixed, Muted, Panel, Table, tableCsv } from '../ui';
import { useShortcuts } from '../workspace';
import { neighbourOf, useStepKeys } from '../workspace/step-keys';
import { SYMBOLS } from './axes';
import type { Shown } from './selection';
import type { Exclusions } from './useRefit';

interface ListProps {
  readonly shown: Shown;
  readonly exclusions: Exclusions;
}

function tickColumn<Row>({ labels, toggle }: Exclusions, labelOf: (row: Row) => string): Column<Row> {
  const cell = (row: Row) => {
    const label = labelOf(row);
    return (
      <input
        type="checkbox"
        tabIndex={-1}
        aria-label={`Use ${label}`}
        checked={!labels.includes(label)}
        onChange={() => toggle(label)}
      />
    );
  };
  return { key: 'use', title: 'Use', width: 38, align: 'left', cell };
}

function Status({
  status,
  reason,
  isGood,
}: {
  readonly status: string;
  readonly reason: string;
  readonly isGood: boolean;
}) {
  return isGood ? (
    <Muted>{status}</Muted>
  ) : (
    <Badge tone="warning" hint={reason}>
      {status.replaceAll('-', ' ')}
    </Badge>
  );
}

function changeColumn(axis: Axis): Column<ChannelReport> {
  const { unit, factor, decimals } = DISPLAY[axis];
  return {
    key: axis,
    title: `Δ${SYMBOLS[axis]}`,
    unit,
    width: axis === 'delay' ? 108 : 92,
    value: ({ change }) => change[axis] * factor,
    cell({ change, changeError, undetermined }) {
      if (undetermined.includes(axis))
        return (
          <Badge tone="warning" hint="The data cannot fix this">
            open
          </Badge>
        );
      if (change[axis] === 0) return <Muted>{changeError[axis] === 0 ? 'held' : '–'}</Muted>;
      const error = changeError[axis] * factor;
      const places = error >= 10 ? 0 : decimals;
      return (
        <>
          {fixed(change[axis] * factor, places)}
          {error > 0 && <Muted> ±{fixed(error, places)}</Muted>}
        </>
      );
    },
  };
}

const CHANNEL_COLUMNS: Column<ChannelReport>[] = [
  {
    key: 'channel',
    title: 'Channel',
    align: 'left',
    width: 66,
    value: ({ channel }) => channel,
    whole: ({ channel }) => channel,
  },
  ...AXES.map(changeColumn),
  {
    key: 'status',
    title: 'Status',
    align: 'left',
    width: 104,
    value: ({ status }) => status,
    cell: ({ status }) => (
      <Status status={status} reason={CHANNEL_REASONS[status]} isGood={isCalibrated({ verdict: status })} />
    ),
  },
];

/** Changes with their errors. An axis that the data cannot fix has neither. */
function changesCsv({ channels, exported }: Shown): string {
  const titles = AXES.flatMap((axis) =>
    ['change', 'error'].map((what) => `${what}_${axis}_${DISPLAY[axis].unit}`),
  );
  const rows = channels.map(({ channel, status, change, changeError, undetermined }) => {
    const isKnown = (axis: Axis) => isCalibrated({ verdict: status }) && !undetermined.includes(axis);
    const cells = (axis: Axis) =>
      [change, changeError].map((values) => (isKnown(axis) ? values[axis] * DISPLAY[axis].factor : null));
    return [channel, ...AXES.flatMap(cells), status];
  });
  return toCsv(['channel', ...titles, 'status'], rows, [exported('antennas').caption]);
}

export function AntennasPanel({ shown, exclusions }: ListProps) {
  const { channels, channel: picked, pickChannel } = shown;
  useStepKeys('Calibration', 'antenna', (by) =>
    pickChannel(neighbourOf(channels, picked, by)?.channel ?? null),
  );
  useShortcuts('Calibration', [
    {
      keys: ['x'],
      does: 'Exclude the chosen antenna, or use it again',
      run: () => picked && exclusions.toggle(picked.channel),
    },
  ]);
  return (
    <Panel
      area="antennas"
      title="Antennas"
      subtitle="calibrated less surveyed"
      {...shown.exported('antennas')}
      csv={() => changesCsv(shown)}
    >
      <Table
        label="Antennas"
        columns={[tickColumn<ChannelReport>(exclusions, ({ channel }) => channel), ...CHANNEL_COLUMNS]}
        rows={channels}
        isSelected={(row) => row === picked}
        isDimmed={({ channel }) => exclusions.labels.includes(channel)}
        onSelect={({ channel }) => pickChannel(channel)}
      />
    </Panel>
  );
}

function angleColumn(
  key: string,
  title: string,
  decimals: number,
  value: (pulse: PulseReport) => number,
): Column<PulseReport> {
  return {
    key,
    title,
    unit: '°',
    width: 46 + 8 * decimals,
    value,
    cell: (pulse) => fixed(value(pulse), decimals),
  };
}

const PULSE_COLUMNS: Column<PulseReport>[] = [
  {
    key: 'event',
    title: 'Event',
    align: 'left',
    width: 74,
    value: ({ label }) => label,
    whole: ({ label }) => label,
  },
  angleColumn('phi_deg', 'φ', 1, ({ phiDeg }) => phiDeg),
  angleColumn('theta_deg', 'θ', 1, ({ thetaDeg }) => thetaDeg),
  angleColumn('error_before_deg', 'Before', 3, ({ pointingErrorDeg }) => pointingErrorDeg.before),
  angleColumn('error_after_deg', 'After', 3, ({ pointingErrorDeg }) => pointingErrorDeg.after),
  {
    key: 'status',
    title: 'Status',
    align: 'left',
    width: 100,
    value: ({ status }) => status,
    cell: ({ status }) => (
      <Status status={status} reason={PULSE_REASONS[status]} isGood={status === 'used'} />
    ),
  },
];

export function EventsPanel({ shown, exclusions }: ListProps) {
  const { overview, pulse: picked, pickPulse } = shown;
  useStepKeys('Calibration', 'event', (by) => pickPulse(neighbourOf(overview.pulses, picked, by)!.label));
  useShortcuts('Calibration', [
    {
      keys: ['x'],
      does: 'Exclude the chosen event, or use it again',
      run: () => picked && exclusions.toggle(picked.label),
    },
  ]);
  return (
    <Panel
      area="list"
      title="Pulser events"
      subtitle="stated direction and pointing error"
      {...shown.exported('events')}
      csv={() => tableCsv(PULSE_COLUMNS, overview.pulses)}
    >
      <Table
        label="Pulser events"
        columns={[tickColumn<PulseReport>(exclusions, ({ label }) => label), ...PULSE_COLUMNS]}
        rows={overview.pulses}
        isSelected={(row) => row === picked}
        isDimmed={({ label }) => exclusions.labels.includes(label)}
        onSelect={({ label }) => pickPulse(label)}
      />
    </Panel>
  );
}
