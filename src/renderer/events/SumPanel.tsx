import { useMemo } from 'react';
import { columnsToCsv } from '@/api/csv';
import { type Stokes, sumColumns } from '@/api/events/coherent-sum';
import type { Beam } from '@/api/events/frame';
import type { Channel } from '@/api/events/types';
import { counted } from '@/api/words';
import { Chart, type ChartOption, usePlotTheme } from '../plots';
import { Badge, Checkbox, Empty, fixed, Muted, Panel, Stat } from '../ui';
import { useViewState } from '../workspace';
import { polColours } from './channel-states';
import styles from './events.module.css';
import { MarkedChart } from './MarkedChart';
import { commentsOf, type EventPanelProps, exportDetails, useTimeCursor } from './shared';
import { spectrumOption, waveformOption } from './sum-options';

function StokesStats({
  stokes,
  warnings,
}: {
  readonly stokes: Stokes;
  readonly warnings: readonly string[];
}) {
  const { i, q, u, v, angle, angleError } = stokes;
  return (
    <div className={styles.stats}>
      <Stat label="Angle from H">
        {angle === null
          ? 'not linear'
          : `${fixed(angle, 1)}°${angleError === null ? '' : ` ± ${fixed(angleError, 1)}°`}`}
      </Stat>
      <Stat label="Q/I">{fixed(q / i, 2)}</Stat>
      <Stat label="U/I">{fixed(u / i, 2)}</Stat>
      <Stat label="V/I">{fixed(v / i, 2)}</Stat>
      {warnings.length > 0 && (
        <Badge tone="warning" hint={warnings.join(' ')}>
          H, V apart
        </Badge>
      )}
    </div>
  );
}

function TimeChart({ option }: { readonly option: ChartOption }) {
  return (
    <MarkedChart
      label="The coherent sum and its envelope"
      option={option}
      x={useTimeCursor(({ ns }) => ns)}
      onHover={(point) => useTimeCursor.setState({ ns: point?.[0] ?? null })}
    />
  );
}

function Sums({
  beam,
  channels,
  unit,
  isWhole,
}: {
  readonly beam: Beam;
  readonly channels: readonly Channel[];
  readonly unit: string;
  readonly isWhole: boolean;
}) {
  const theme = usePlotTheme();
  const { sums, stokes } = beam;
  const colourOf = useMemo(() => polColours(channels, theme), [channels, theme]);
  const waveform = useMemo(
    () => waveformOption(sums, !isWhole, unit, colourOf),
    [sums, isWhole, unit, colourOf],
  );
  const spectrum = useMemo(() => spectrumOption(sums, unit, colourOf), [sums, unit, colourOf]);
  return (
    <>
      <div className={styles.stats}>
        {sums.map(({ pol, snr, channels: summed }) => (
          <span
            key={pol}
            title="Half the peak-to-peak of this unweighted sum over its noise rms; a scan's SNR is that of the weighted envelope. Faint lines: the envelope, and the spectrum of channels with nothing in common."
          >
            <span className={styles.swatch} style={{ background: colourOf(pol) }} />
            <Stat label={`${pol ?? ''} SNR`.trim()}>{fixed(snr, 1)}</Stat>{' '}
            <Muted>from {counted(summed.length, 'channel')}</Muted>
          </span>
        ))}
      </div>
      {stokes && <StokesStats stokes={stokes} warnings={beam.warnings} />}
      <TimeChart option={waveform} />
      <Chart label="The spectrum of the coherent sum" option={spectrum} />
    </>
  );
}

export function SumPanel(props: EventPanelProps & { readonly isDedispersed: boolean }) {
  const { frame, unit } = props;
  const [isWhole, setWhole] = useViewState('event.wholeSum', false);
  const { value: beam, problem } = frame?.beam ?? {};
  const details = exportDetails(props, 'coherent-sum');
  const sums = beam?.sums ?? [];
  const towards =
    beam &&
    `φ ${fixed(beam.direction.phiDeg, 1)}° θ ${fixed(beam.direction.thetaDeg, 1)}°${props.isDedispersed ? ', dedispersed' : ''}`;
  return (
    <Panel
      area="sum"
      title="Coherent sum"
      subtitle={towards}
      actions={<Checkbox label="Whole record" value={isWhole} onChange={setWhole} />}
      problem={problem}
      onRetry={props.retry}
      {...details}
      csv={sums.length > 0 ? () => columnsToCsv(sumColumns(sums), commentsOf(details)) : undefined}
    >
      {frame && beam && sums.length > 0 && (
        <Sums beam={beam} channels={frame.channels} unit={unit} isWhole={isWhole} />
      )}
      {beam && sums.length === 0 && <Empty>No antenna in use faces this direction.</Empty>}
      {beam === null && frame?.map.value && <Empty>Click the skymap to sum towards a direction.</Empty>}
    </Panel>
  );
}
