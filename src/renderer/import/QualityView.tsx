import { SlidersHorizontal, Stethoscope } from 'lucide-react';
import { useEffect, useMemo, useState } from 'react';
import { columnsToCsv } from '@/api/csv';
import { type ChannelQuality, findingsOf, qualityOptions, type QualityReport } from '@/api/import/quality';
import type { OptionInputs } from '@/api/options';
import { useJob } from '../client';
import { besideDataset, baseName } from '../files';
import {
  Badge,
  Button,
  Checkbox,
  type Column,
  count,
  Divider,
  Empty,
  fixed,
  Form,
  JobBar,
  Notice,
  OptionsForm,
  Panel,
  PanelGrid,
  Popover,
  significant,
  Spacer,
  Stat,
  Table,
  tableCsv,
  ViewLayout,
} from '../ui';
import { useViewState } from '../workspace';
import { ArrayPicture, type Marked } from './ArrayPicture';
import { densityUnit, RmsChart, SpectraImage, SpectrumChart } from './QualityPlots';

const hasFindings = (channel: ChannelQuality) => findingsOf(channel).length > 0;

function Findings({ channel }: { readonly channel: ChannelQuality }) {
  const findings = findingsOf(channel).join(', ');
  if (findings)
    return (
      <Badge tone="warning" hint={findings}>
        {findings}
      </Badge>
    );
  return channel.wiring === 'good' ? (
    <Badge tone="good">good</Badge>
  ) : (
    <Badge hint="Its wiring was not checked.">working</Badge>
  );
}

function columnsFor(unit: string | null): Column<ChannelQuality>[] {
  return [
    { key: 'channel', title: 'Channel', align: 'left', width: 68, value: ({ channel }) => channel },
    {
      key: 'rms',
      title: 'rms',
      unit: unit ?? undefined,
      width: 62,
      value: ({ rms }) => rms,
      cell: ({ rms }) => significant(rms, 3),
    },
    {
      key: 'saturated_share',
      title: 'Saturated',
      width: 76,
      value: (one) => one.saturatedShare,
      cell: (one) => `${fixed(100 * one.saturatedShare, 0)} %`,
    },
    { key: 'pulses', title: 'Pulses', width: 56, value: ({ pulses }) => pulses },
    {
      key: 'offset_ns',
      title: 'Offset',
      unit: 'ns',
      width: 72,
      value: ({ offsetNs }) => offsetNs,
      cell: ({ offsetNs }) => fixed(offsetNs, 2),
    },
    {
      key: 'findings',
      title: 'Findings',
      align: 'left',
      width: 150,
      value: (one) => findingsOf(one).join(', ') || null,
      cell: (one) => <Findings channel={one} />,
    },
  ];
}

function spectraCsv({ channels, spectra: { stepMhz, count: bins, power }, unit }: QualityReport): string {
  const columns = channels.map(
    ({ channel }, at) => [`channel ${channel}`, power.subarray(at * bins, (at + 1) * bins)] as const,
  );
  const frequencies = Array.from({ length: bins }, (_, bin) => bin * stepMhz);
  return columnsToCsv({ frequency_mhz: frequencies, ...Object.fromEntries(columns) }, [
    `Mean power density, ${unit ?? 'units'}^2 per MHz`,
  ]);
}

function Report({ path, report }: { readonly path: string; readonly report: QualityReport }) {
  const { channels, geometry, unit } = report;
  const [picked, setPicked] = useViewState<string | null>('quality.channel', null);
  const [onlyFindings, setOnlyFindings] = useState(false);
  const selected =
    [channels.findIndex(({ channel }) => channel === picked), channels.findIndex(hasFindings)].find(
      (at) => at >= 0,
    ) ?? 0;
  const select = (at: number) => setPicked(channels[at]!.channel);
  const columns = useMemo(() => columnsFor(unit), [unit]);
  const rows = useMemo(
    () => [
      ...channels.filter(hasFindings),
      ...(onlyFindings ? [] : channels.filter((one) => !hasFindings(one))),
    ],
    [channels, onlyFindings],
  );
  const groups = useMemo<Marked[]>(
    () => [
      {
        name: 'No findings',
        colour: (theme) => theme.accent,
        channels: geometry.filter((_, at) => !hasFindings(channels[at]!)),
      },
      {
        name: 'Findings',
        colour: (theme) => theme.warning,
        channels: geometry.filter((_, at) => hasFindings(channels[at]!)),
      },
      { name: 'Selected', colour: (theme) => theme.highlight, channels: [geometry[selected]!] },
    ],
    [channels, geometry, selected],
  );
  const exported = (name: string) => ({
    exportName: baseName(besideDataset(path, name)),
    caption: `${baseName(path)}, ${report.events} events`,
  });
  return (
    <PanelGrid columns="510px 1.2fr 1fr" rows="1fr 1fr" areas={['table rms array', 'table spectrum spectra']}>
      <Panel
        area="table"
        title="Channels"
        {...exported('quality')}
        csv={() => tableCsv(columns, channels)}
        actions={<Checkbox label="Only with findings" value={onlyFindings} onChange={setOnlyFindings} />}
      >
        <Table
          label="Channel quality"
          columns={columns}
          rows={rows}
          isSelected={(row) => row === channels[selected]}
          onSelect={({ channel }) => setPicked(channel)}
        />
      </Panel>
      <Panel area="rms" title="Level" subtitle="median over events" {...exported('rms')}>
        <RmsChart report={report} selected={selected} onSelect={select} />
      </Panel>
      <Panel area="array" title="From above" {...exported('array')}>
        <ArrayPicture view="above" groups={groups} onPick={({ label }) => setPicked(label)} />
      </Panel>
      <Panel
        area="spectrum"
        title="Mean spectrum"
        subtitle={`channel ${channels[selected]!.channel}`}
        {...exported('spectrum')}
      >
        <SpectrumChart report={report} selected={selected} />
      </Panel>
      <Panel
        area="spectra"
        title="All spectra"
        subtitle={densityUnit(report)}
        {...exported('spectra')}
        csv={() => spectraCsv(report)}
      >
        <SpectraImage report={report} onSelect={select} />
      </Panel>
    </PanelGrid>
  );
}

function Summary({
  report: { events, damagedEvents, pulserEvents, channels },
}: {
  readonly report: QualityReport;
}) {
  return (
    <>
      <Stat label="Events examined">{count(events)}</Stat>
      {damagedEvents > 0 && <Stat label="Damaged">{count(damagedEvents)}</Stat>}
      <Stat label="Pulser events">{count(pulserEvents)}</Stat>
      <Divider />
      <Stat label="Channels with findings">
        {count(channels.filter(hasFindings).length)} of {count(channels.length)}
      </Stat>
      <Stat label="Wiring checked">
        {count(channels.filter(({ wiring }) => wiring !== 'unchecked').length)}
      </Stat>
    </>
  );
}

/** The state of each channel over a run. */
export function QualityView({ path }: { readonly path: string }) {
  const [applied, setApplied] = useViewState<OptionInputs<typeof qualityOptions>>('quality.options', {});
  const [values, setValues] = useState(applied);
  const job = useJob('import.quality');
  const { start, result: report } = job;
  useEffect(() => void start({ ...applied, path }), [start, applied, path]);
  const examine = () => setApplied({ ...values });
  const toolbar = (
    <>
      {report && <Summary report={report} />}
      <Spacer />
      <Popover
        label="Events and source"
        width={420}
        trigger={<Button icon={SlidersHorizontal}>Events and source</Button>}
      >
        <Form onSubmit={examine}>
          <OptionsForm options={qualityOptions} values={values} onChange={setValues} />
          <Button type="submit" variant="primary">
            Examine
          </Button>
        </Form>
      </Popover>
    </>
  );
  return (
    <ViewLayout toolbar={toolbar}>
      <JobBar job={job} label="Examining" />
      {report?.doubt && <Notice tone="danger">{report.doubt}</Notice>}
      {report?.pulserEvents === 0 && (
        <Notice>
          {report.sourceEvents === 0
            ? 'These events have no known source'
            : 'No pulse was found in these events'}
          , so swapped and inverted channels were not looked for. Choose pulser events and give their source
          under “Events and source”.
        </Notice>
      )}
      {report ? (
        <Report path={path} report={report} />
      ) : (
        !job.running &&
        job.status !== 'idle' && (
          <Empty icon={Stethoscope}>
            <Button onClick={examine}>Examine again</Button>
          </Empty>
        )
      )}
    </ViewLayout>
  );
}
