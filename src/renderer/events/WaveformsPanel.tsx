import { useCallback, useMemo, useState } from 'react';
import { columnsToCsv } from '@/api/csv';
import { CanvasPlot, type PlotTheme, type Point } from '../plots';
import { Checkbox, fixed, Panel, Segmented, significant, type Size } from '../ui';
import styles from './events.module.css';
import { commentsOf, type EventPanelProps, exportDetails, type Picking, useTimeCursor } from './shared';
import { axisOf } from './traces';
import { paintSelection, paintWaveforms } from './waveform-painter';
import { pointedAt, type WaveformScene, waveformScene } from './waveform-scene';

export const WAVEFORM_VIEWS = [
  { value: 'time', label: 'Time', hint: 'The whole record (T changes the view)' },
  { value: 'frequency', label: 'Frequency', hint: 'Power spectra' },
  { value: 'pulse', label: 'Pulse', hint: 'Each channel about its expected arrival' },
] as const;
export type WaveformView = (typeof WAVEFORM_VIEWS)[number]['value'];

interface WaveformsPanelProps extends EventPanelProps, Picking {
  readonly view: WaveformView;
  readonly onViewChange: (view: WaveformView) => void;
  readonly raw: boolean;
  readonly onRawChange: (raw: boolean) => void;
}

function readout(
  { frame, traces }: WaveformScene,
  { cell, along }: NonNullable<ReturnType<typeof pointedAt>>,
  unit: string,
): string {
  const isTime = frame.domain === 'time';
  const levels = cell.channels.map((channel) => {
    const { trace, fault } = traces.get(channel)!;
    const level = significant(trace.values[Math.round((along - trace.first) / trace.step)], 3);
    return `${frame.channels[channel]!.label}: ${level} ${isTime ? unit : 'dB'}${fault === null ? '' : ` (${fault})`}`;
  });
  return [isTime ? `${fixed(along, 1)} ns` : `${fixed(along, 0)} MHz`, ...levels].join('  ·  ');
}

function csvColumns({ frame, traces }: WaveformScene): Record<string, ArrayLike<number>> {
  const [along, level] = frame.domain === 'time' ? ['time_ns', 'value'] : ['frequency_mhz', 'power_db'];
  const columns = [...traces.values()].flatMap(({ trace }) => {
    const { label } = frame.channels[trace.channel]!;
    return [[`${label}_${along}`, axisOf(trace)] as const, [`${label}_${level}`, trace.values] as const];
  });
  return Object.fromEntries<ArrayLike<number>>(columns);
}

function SelectionLayer({
  scene,
  picked,
  pick,
  onReadout,
  unit,
}: Picking & {
  readonly scene: WaveformScene;
  readonly unit: string;
  readonly onReadout: (text: string) => void;
}) {
  const cursorNs = useTimeCursor(({ ns }) => ns);
  const draw = useCallback(
    (context: CanvasRenderingContext2D, size: Size, theme: PlotTheme) =>
      paintSelection(context, scene, picked, cursorNs, size, theme),
    [scene, picked, cursorNs],
  );
  const { frame } = scene;

  function hover(point: Point | undefined, size: Size) {
    const pointed = point && pointedAt(scene, point, size);
    onReadout(pointed ? readout(scene, pointed, unit) : '');
    const lagNs = pointed && (frame.beam.value?.lagsNs[pointed.cell.channels[0]!] ?? 0);
    useTimeCursor.setState({ ns: pointed && frame.domain === 'time' ? pointed.along - lagNs! : null });
  }

  function pickAt(point: Point, size: Size, { shiftKey }: { readonly shiftKey: boolean }) {
    const channels = pointedAt(scene, point, size)?.cell.channels;
    const mapped = frame.results[0].pol;
    if (channels)
      pick(channels.find((channel) => frame.channels[channel]!.pol === mapped) ?? channels[0]!, shiftKey);
  }
  return <CanvasPlot label="Picked antennas and time cursor" draw={draw} onHover={hover} onPick={pickAt} />;
}

export function WaveformsPanel(props: WaveformsPanelProps) {
  const { frame, unit, view, raw } = props;
  const [pointed, setPointed] = useState('');
  const aroundPulse = view === 'pulse';
  const scene = useMemo(
    () => frame?.traces.value && waveformScene(frame, frame.traces.value, aroundPulse),
    [frame, aroundPulse],
  );
  const draw = useCallback(
    (context: CanvasRenderingContext2D, size: Size, theme: PlotTheme) =>
      scene && paintWaveforms(context, scene, unit, size, theme),
    [scene, unit],
  );
  const details = exportDetails(props, frame?.domain === 'frequency' ? 'spectra' : 'waveforms');
  return (
    <Panel
      area="waves"
      title="Waveforms"
      subtitle={pointed}
      problem={props.problem ?? frame?.traces.problem}
      onRetry={props.retry}
      {...details}
      csv={scene && (() => columnsToCsv(csvColumns(scene), commentsOf(details)))}
      actions={
        <>
          <Checkbox
            label="Unfiltered"
            hint="As recorded, without the filters"
            value={raw}
            onChange={props.onRawChange}
          />
          <Segmented
            label="Waveform view"
            choices={WAVEFORM_VIEWS}
            value={view}
            onChange={props.onViewChange}
          />
        </>
      }
    >
      {scene && (
        <div className={styles.layers}>
          <CanvasPlot
            label={frame?.domain === 'frequency' ? 'Spectrum of each channel' : 'Waveform of each channel'}
            draw={draw}
          />
          <SelectionLayer
            scene={scene}
            picked={props.picked}
            pick={props.pick}
            unit={unit}
            onReadout={setPointed}
          />
        </div>
      )}
    </Panel>
  );
}
