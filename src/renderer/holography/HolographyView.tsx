import { useCall } from '../client';
import { Muted, Pending, Tabs } from '../ui';
import { useViewState, type ViewProps } from '../workspace';
import { ArrayTab } from './ArrayTab';
import { BeamTab } from './BeamTab';
import { TrackTab } from './TrackTab';

export function HolographyView({ path, kind }: ViewProps) {
  const [tab, setTab] = useViewState<'look' | 'array'>('holography.tab', 'look');
  const { data, ...pending } = useCall(
    kind === 'point' ? 'holography.openPoint' : 'holography.openHolog',
    { path },
    { fresh: true },
  );
  if (!data) return <Pending {...pending} />;
  const look =
    'beams' in data
      ? { label: 'Beam and aperture', content: <BeamTab path={path} contents={data} /> }
      : { label: 'Pointing', content: <TrackTab path={path} contents={data} /> };
  return (
    <Tabs
      label="Holography"
      value={tab}
      onChange={setTab}
      tabs={[
        { value: 'look', ...look },
        { value: 'array', label: 'Array and dictionary', content: <ArrayTab path={path} contents={data} /> },
      ]}
      actions={'beams' in data && <Muted>A quick look: panel adjustments need astrohack.</Muted>}
    />
  );
}
