import { X } from 'lucide-react';
import { useCallback, useMemo } from 'react';
import type { PairDelays } from '@/api/calibration/report';
import { columnsToCsv, toCsv } from '@/api/csv';
import { useCall } from '../client';
import { Chart, type ImageCell, ImagePlot, usePlotTheme } from '../plots';
import { Button, count, Panel, PanelGrid, Pending, Segmented, significant } from '../ui';
import { useViewState } from '../workspace';
import { type Moment, MOMENTS } from './axes';
import {
  type Angle,
  binCentresOf,
  directionOption,
  histogramOption,
  measuredOption,
} from './residual-options';
import type { Shown } from './selection';

interface PairsProps {
  readonly shown: Shown;
  readonly pairs: PairDelays;
}

function MeasuredPanel({ shown, pairs }: PairsProps) {
  const theme = usePlotTheme();
  const option = useMemo(() => measuredOption(pairs, theme), [pairs, theme]);
  const plotted = pairs.sample.pulse.length;
  const everyPair = shown.channel && (
    <Button icon={X} title="Show the pairs of every channel" onClick={() => shown.pickChannel(null)}>
      Only {shown.channel.channel}
    </Button>
  );
  return (
    <Panel
      area="measured"
      title="Measured against expected"
      subtitle={`${plotted < pairs.total ? `${count(plotted)} of ` : ''}${count(pairs.total)} pairs`}
      actions={everyPair}
      {...shown.exported('delays')}
    >
      <Chart label="Measured against expected pair delays" option={option} />
    </Panel>
  );
}

function HistogramPanel({ shown, pairs, moment }: PairsProps & { readonly moment: Moment }) {
  const theme = usePlotTheme();
  const histogram = pairs.histograms[moment];
  const option = useMemo(() => histogramOption(pairs, moment, theme), [pairs, moment, theme]);
  return (
    <Panel
      area={moment}
      title={`Residuals ${moment}`}
      subtitle={`rms ${significant(histogram.rmsNs, 3)} ns per pair`}
      {...shown.exported(`residuals-${moment}`)}
      csv={() => columnsToCsv({ residual_ns: binCentresOf(histogram), pairs: histogram.counts })}
    >
      <Chart label={`Histogram of residuals ${moment}`} option={option} />
    </Panel>
  );
}

const ANGLES = [
  { value: 'phiDeg', label: 'φ' },
  { value: 'thetaDeg', label: 'θ' },
] as const;

function DirectionPanel({ shown, pairs }: PairsProps) {
  const [angle, setAngle] = useViewState<Angle>('calibration.angle', 'phiDeg');
  const theme = usePlotTheme();
  const { pulses } = shown.overview;
  const option = useMemo(() => directionOption(pairs, pulses, angle, theme), [pairs, pulses, angle, theme]);
  return (
    <Panel
      area="direction"
      title="Residuals against direction"
      actions={<Segmented label="Angle" choices={ANGLES} value={angle} onChange={setAngle} />}
      {...shown.exported('direction')}
    >
      <Chart label="Residuals against the direction of the source" option={option} />
    </Panel>
  );
}

function CoveragePanel({ shown, pairs }: PairsProps) {
  const { labels, counts } = pairs.coverage;
  const unpaired = useMemo(() => counts.map((events) => Number(events === 0)), [counts]);
  const limits = useMemo(
    () => [0, counts.reduce((most, events) => Math.max(most, events), 1)] as const,
    [counts],
  );
  const format = useCallback((at: number) => labels[at] ?? '', [labels]);
  const axis = { name: '', start: 0, step: 1, count: labels.length, format };
  const rowOf = (label: string, row: number) => [
    label,
    ...counts.subarray(row * labels.length, (row + 1) * labels.length),
  ];
  return (
    <Panel
      area="coverage"
      title="Pair coverage"
      subtitle="click to pick a channel"
      {...shown.exported('coverage')}
      csv={() => toCsv(['channel', ...labels], labels.map(rowOf))}
    >
      <ImagePlot
        label="Events used for each pair"
        values={counts}
        masked={unpaired}
        x={axis}
        y={{ ...axis, inverse: true }}
        colourLabel="Events"
        limits={limits}
        equalAspect
        readout={({ row, column, value }: ImageCell) => `${labels[row]!} with ${labels[column]!}: ${value}`}
        onPick={({ row }) => shown.pickChannel(labels[row]!)}
      />
    </Panel>
  );
}

export function ResidualPanels({ shown }: { readonly shown: Shown }) {
  const request = { path: shown.path, pol: shown.pol, channel: shown.channel?.channel };
  const { data: pairs, ...pending } = useCall('calibration.pairs', request, { keepPrevious: true });
  if (!pairs) return <Pending {...pending} />;
  return (
    <PanelGrid
      columns="1.25fr 1fr 1fr"
      rows="1fr 1.15fr"
      areas={['measured before after', 'coverage direction direction']}
    >
      <MeasuredPanel shown={shown} pairs={pairs} />
      {MOMENTS.map((moment) => (
        <HistogramPanel key={moment} shown={shown} pairs={pairs} moment={moment} />
      ))}
      <CoveragePanel shown={shown} pairs={pairs} />
      <DirectionPanel shown={shown} pairs={pairs} />
    </PanelGrid>
  );
}
