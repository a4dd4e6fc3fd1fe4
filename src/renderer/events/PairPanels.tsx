import { useMemo } from 'react';
import { columnsToCsv } from '@/api/csv';
import type { EventFrame, PairAnalysis } from '@/api/events/frame';
import { Chart, usePlotTheme } from '../plots';
import { Checkbox, fixed, Panel, Select, Stat } from '../ui';
import { useViewState } from '../workspace';
import styles from './events.module.css';
import { correlationOption, pairSpan, pairWaveformsOption } from './pair-options';
import { commentsOf, exportDetails } from './shared';
import { type SkyPanelProps, useSkyMarks } from './SkymapPanel';
import { skyCsv, SkyPlot } from './SkyPlot';
import { axisOf } from './traces';

interface PairPanelsProps extends SkyPanelProps {
  readonly labels: readonly string[];
  readonly onLabelsChange: (labels: string[]) => void;
}

function pairColumns({ waveforms: [a, b], correlation }: PairAnalysis) {
  return {
    a_time_ns: axisOf(a),
    a: a.values,
    b_time_ns: axisOf(b),
    b: b.values,
    delay_ns: axisOf(correlation),
    correlation: correlation.values,
  };
}

function PairCharts({
  frame,
  pair,
  unit,
  isWhole,
}: {
  readonly frame: EventFrame;
  readonly pair: PairAnalysis;
  readonly unit: string;
  readonly isWhole: boolean;
}) {
  const theme = usePlotTheme();
  const [waveforms, correlation] = useMemo(() => {
    const labels = pair.channels.map((channel) => frame.channels[channel]!.label);
    const span = pairSpan(frame, pair, !isWhole);
    return [pairWaveformsOption(pair, { labels, unit, span }, theme), correlationOption(pair, theme)];
  }, [frame, pair, unit, isWhole, theme]);
  return (
    <>
      <div className={styles.stats}>
        <Stat label={pair.isPulseAlone ? 'Pulse correlation' : 'Correlation'}>
          {fixed(pair.peak.correlation, 2)}
        </Stat>
        <Stat label="Delay">{fixed(pair.peak.delayNs, 2)} ns</Stat>
        {pair.expectedNs !== null && <Stat label="Expected">{fixed(pair.expectedNs, 2)} ns</Stat>}
      </div>
      <Chart label="The two waveforms" option={waveforms} />
      <Chart label="Their correlation" option={correlation} />
    </>
  );
}

/** One pair's part in the skymap, step by step. */
export function PairPanels(props: PairPanelsProps) {
  const { frame, onLabelsChange } = props;
  const { value: pair, problem } = frame?.pair ?? {};
  const [isWhole, setWhole] = useViewState('event.wholePair', false);
  const marks = useSkyMarks(props);
  const labels = pair?.channels.map((channel) => frame!.channels[channel]!.label) ?? props.labels;
  const choices = frame?.selected.map((channel) => frame.channels[channel]!.label) ?? [];
  const [first = '', second = ''] = labels;
  const selects = (
    <>
      <Checkbox
        label="Whole"
        hint="The whole record, not only the pulse"
        value={isWhole}
        onChange={setWhole}
      />
      <Select
        label="First channel"
        choices={choices}
        value={first}
        width={76}
        onChange={(label) =>
          onLabelsChange(label === second ? [label, first] : [label, second].filter(Boolean))
        }
      />
      <Select
        label="Second channel"
        choices={choices}
        value={second}
        width={76}
        onChange={(label) =>
          onLabelsChange(label === first ? [second, label] : [first, label].filter(Boolean))
        }
      />
    </>
  );
  const [ofPair, ofDelays, ofBand] = ['pair', 'delays', 'band'].map((name) =>
    exportDetails(props, `${labels.join('-')}-${name}`),
  );
  const isBlind = pair && !pair.band.coverage.includes(1);
  return (
    <div className={styles.pair}>
      <Panel
        title="Pair"
        actions={selects}
        problem={problem}
        {...ofPair}
        csv={pair && (() => columnsToCsv(pairColumns(pair), commentsOf(ofPair!)))}
      >
        {frame && pair && <PairCharts frame={frame} pair={pair} unit={props.unit} isWhole={isWhole} />}
      </Panel>
      <Panel
        title="Delay map"
        subtitle={labels.join(' − ')}
        {...ofDelays}
        csv={pair && (() => skyCsv(pair.delayMap, 'delay_ns', commentsOf(ofDelays!)))}
      >
        {pair && (
          <SkyPlot
            label="Delay map"
            image={pair.delayMap}
            marks={marks}
            colourMap="diverging"
            colourLabel="Delay (ns)"
          />
        )}
      </Panel>
      <Panel
        title="Band on the sky"
        subtitle={isBlind && 'their views do not overlap'}
        {...ofBand}
        csv={pair && (() => skyCsv(pair.band, 'correlation', commentsOf(ofBand!)))}
      >
        {pair && (
          <SkyPlot
            label="Band on the sky"
            image={pair.band}
            marks={marks}
            colourMap="diverging"
            colourLabel="Correlation"
            maskName="Mask"
            onPick={props.onPick}
          />
        )}
      </Panel>
    </div>
  );
}
