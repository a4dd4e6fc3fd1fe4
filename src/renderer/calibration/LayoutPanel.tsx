import { useCallback } from 'react';
import { Chart, usePlotTheme } from '../plots';
import { Panel, Segmented, type Size } from '../ui';
import { useViewState } from '../workspace';
import { fittedAxes } from './axes';
import { layoutOption, magnificationOf, type Plane } from './layout-option';
import type { Shown } from './selection';

const VIEWS = [
  { value: 'top', label: 'xy' },
  { value: 'front', label: 'xz' },
  { value: 'side', label: 'yz' },
] as const;

export function LayoutPanel({ shown }: { readonly shown: Shown }) {
  const { channels, channel: picked, pickChannel } = shown;
  const [plane, setPlane] = useViewState<Plane>('calibration.plane', 'top');
  const theme = usePlotTheme();
  const option = useCallback(
    (size: Size) => layoutOption({ channels, picked, plane, theme }, size),
    [channels, picked, plane, theme],
  );
  const { exportName, caption } = shown.exported('layout');
  const hasMoved = fittedAxes(channels).some((axis) => axis !== 'delay');
  const magnified = hasMoved ? `arrows ×${magnificationOf(channels, plane)}` : 'as surveyed';
  return (
    <Panel
      area="layout"
      title="Layout"
      subtitle={magnified}
      actions={<Segmented label="Plane" choices={VIEWS} value={plane} onChange={setPlane} />}
      exportName={exportName}
      caption={`${caption}, ${magnified}`}
    >
      <Chart
        label="Antennas with magnified displacements"
        option={option}
        onClick={({ dataIndex }) => pickChannel(channels[dataIndex]!.channel)}
      />
    </Panel>
  );
}
