import { useCallback } from 'react';
import { Chart, usePlotTheme } from '../plots';
import { Panel, Segmented, type Size } from '../ui';
import { useViewState } from '../workspace';
import { correctionsOption, type Scale } from './corrections-option';
import type { Shown } from './selection';

const SCALES = [
  { value: 'change', label: 'Change' },
  { value: 'value', label: 'Value' },
] as const;

export function CorrectionsPanel({ shown }: { readonly shown: Shown }) {
  const { channels, channel: picked, pickChannel } = shown;
  const [scale, setScale] = useViewState<Scale>('calibration.scale', 'change');
  const theme = usePlotTheme();
  const option = useCallback(
    (size: Size) => correctionsOption({ channels, picked, scale, theme }, size),
    [channels, picked, scale, theme],
  );
  return (
    <Panel
      area="changes"
      title="Before and after"
      subtitle="bars are ±1σ"
      actions={<Segmented label="Scale" choices={SCALES} value={scale} onChange={setScale} />}
      {...shown.exported('corrections')}
    >
      <Chart
        label="Rho, phi, z and delay of each antenna"
        option={option}
        onClick={({ value }) => pickChannel(channels[(value as number[])[0]!]?.channel ?? null)}
      />
    </Panel>
  );
}
