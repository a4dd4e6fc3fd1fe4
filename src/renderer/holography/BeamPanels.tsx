import { useMemo } from 'react';
import { columnsToCsv } from '@/api/csv';
import type { BeamView } from '@/api/holography/types';
import { RAD_PER_DEG } from '@/science/geometry/vectors';
import { baseName } from '../files';
import { count, fixed, Panel, PanelGrid, Segmented } from '../ui';
import { useViewState } from '../workspace';
import { RasterPlot } from './RasterPlot';
import { ARCMIN_PER_RAD, decibels, FAINTEST_DB, offsetsArcmin } from './series';
import { type SquareImage, SquareImagePanel } from './SquareImagePanel';
import { TimePlot, type Trace } from './TimePlot';

const PARTS = ['Amplitude', 'Phase'] as const;

function picturesOf({ gridded, aperture, amplitude, phaseRad, diameterM }: BeamView) {
  const sky = { axes: ['l (arcmin)', 'm (arcmin)'], pixel: gridded.pixel * ARCMIN_PER_RAD } as const;
  const dish = {
    axes: ['x, along l (m)', 'y, along m (m)'],
    pixel: aperture.pixel,
    rimRadius: diameterM / 2,
  } as const;
  const inDegrees = (angles: Float64Array) => angles.map((angle) => angle / RAD_PER_DEG);
  const images = {
    Amplitude: {
      ...sky,
      quantity: 'Amplitude (dB)',
      values: gridded.amplitude.map(decibels),
      limits: [FAINTEST_DB, 0],
    },
    Phase: {
      ...sky,
      quantity: 'Phase (°)',
      values: inDegrees(gridded.phaseRad),
      colourMap: 'cyclic',
      limits: [-180, 180],
    },
    illumination: { ...dish, quantity: 'Amplitude', values: aperture.amplitude, limits: [0, 1] },
    surface: {
      ...dish,
      quantity: 'Phase (rad)',
      values: aperture.phaseRad,
      colourMap: 'diverging',
      masksBlanks: true,
    },
  } satisfies Record<string, SquareImage>;
  const traces: [Trace, Trace] = [
    { name: 'Amplitude (dB)', values: amplitude.map((value) => (value > 0 ? decibels(value) : NaN)) },
    { name: 'Phase (°)', values: inDegrees(phaseRad), axis: { min: -180, max: 180, interval: 90 } },
  ];
  return { images, traces };
}

/** One dish's raster, samples, gridded beam and aperture. */
export function BeamPanels({
  path,
  view,
  settings,
  busy,
}: {
  readonly path: string;
  readonly view: BeamView;
  readonly settings: string;
  readonly busy: boolean;
}) {
  const [part, setPart] = useViewState<(typeof PARTS)[number]>('holography.part', 'Amplitude');
  const { images, traces } = useMemo(() => picturesOf(view), [view]);
  const { antenna, ddi, map, pols, time, aperture } = view;
  const caption = `${baseName(path)}, ${antenna}, DDI ${ddi}, map ${map}, ${pols.join(' + ')}, ${settings}`;
  const named = (area: string) => ({
    area,
    caption,
    busy,
    exportName: `${antenna}-ddi${ddi}-map${map}-${area}`,
  });
  const csv = () =>
    columnsToCsv(
      {
        time_mjd_s: time,
        l_arcmin: offsetsArcmin(view, 0),
        m_arcmin: offsetsArcmin(view, 1),
        amplitude: view.amplitude,
        phase_rad: view.phaseRad,
      },
      [caption],
    );
  return (
    <PanelGrid
      columns="1fr 1fr 1fr"
      rows="1fr 1fr"
      areas={['raster beam illumination', 'samples samples surface']}
    >
      <Panel {...named('raster')} title="Raster" subtitle={`${count(time.length)} samples`} csv={csv}>
        <RasterPlot raster={view} />
      </Panel>
      <SquareImagePanel
        {...named('beam')}
        title="Gridded beam"
        image={images[part]}
        actions={<Segmented label="Part of the beam" choices={PARTS} value={part} onChange={setPart} />}
      />
      <SquareImagePanel
        {...named('illumination')}
        title="Aperture amplitude"
        subtitle={`resolution ${fixed(aperture.resolutionM, 1)} m`}
        image={images.illumination}
      />
      <Panel {...named('samples')} title="Amplitude and phase" subtitle={pols.join(' + ')} csv={csv}>
        <TimePlot label="Amplitude and phase against time" time={time} traces={traces} />
      </Panel>
      <SquareImagePanel
        {...named('surface')}
        title="Aperture phase"
        subtitle={`${fixed(aperture.phaseRmsRad, 3)} rad rms`}
        image={images.surface}
      />
    </PanelGrid>
  );
}
