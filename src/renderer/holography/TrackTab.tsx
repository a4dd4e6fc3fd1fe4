import { useMemo } from 'react';
import { columnsToCsv } from '@/api/csv';
import type { PointContents } from '@/api/holography/types';
import { useCall } from '../client';
import { baseName } from '../files';
import { count, Divider, Panel, PanelGrid, Stat, ViewLayout } from '../ui';
import { useViewState } from '../workspace';
import { AntennaPicker } from './AntennaPicker';
import { RasterPlot } from './RasterPlot';
import { offsetsArcmin } from './series';
import { TimePlot, type Trace } from './TimePlot';

export function TrackTab({
  path,
  contents: { tracks },
}: {
  readonly path: string;
  readonly contents: PointContents;
}) {
  const [wanted, setWanted] = useViewState('holography.antenna', '');
  const {
    name: antenna,
    samples,
    mappingScans,
  } = tracks.find(({ name }) => name === wanted) ??
  tracks.find((track) => track.mappingScans.length > 0) ??
  tracks[0]!;
  const { data, problem, retry, busy } = useCall(
    'holography.track',
    { path, antenna },
    { keepPrevious: true },
  );
  const traces = useMemo(
    (): [Trace, Trace] | undefined =>
      data && [
        { name: 'l (arcmin)', values: offsetsArcmin(data, 0) },
        { name: 'm (arcmin)', values: offsetsArcmin(data, 1) },
      ],
    [data],
  );
  const caption = `${baseName(path)}, ${antenna}`;
  const csv =
    data &&
    (() =>
      columnsToCsv(
        { time_mjd_s: data.time, l_arcmin: offsetsArcmin(data, 0), m_arcmin: offsetsArcmin(data, 1) },
        [caption],
      ));
  const shared = { problem, onRetry: retry, busy, caption, csv };
  const toolbar = (
    <>
      <AntennaPicker names={tracks.map(({ name }) => name)} value={antenna} onChange={setWanted} />
      <Divider />
      <Stat label="Samples">{count(samples)}</Stat>
      <Stat label="Maps in scans">
        {mappingScans.length > 12
          ? `${mappingScans[0]!} to ${mappingScans.at(-1)!}`
          : mappingScans.join(', ') || 'none'}
      </Stat>
    </>
  );
  return (
    <ViewLayout toolbar={toolbar}>
      <PanelGrid columns="1fr 1fr">
        <Panel
          {...shared}
          title="Raster"
          subtitle={data && !busy && data.time.length < samples && `${count(data.time.length)} samples shown`}
          exportName={`${antenna}-raster`}
        >
          {data && <RasterPlot raster={data} />}
        </Panel>
        <Panel {...shared} title="Offsets" exportName={`${antenna}-offsets`}>
          {data && traces && <TimePlot label="Offsets against time" time={data.time} traces={traces} />}
        </Panel>
      </PanelGrid>
    </ViewLayout>
  );
}
