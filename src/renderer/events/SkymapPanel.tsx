import { X } from 'lucide-react';
import { useMemo } from 'react';
import { directionValue } from '@/api/events/selection-options';
import type { Direction } from '@/api/events/types';
import { sunInArray } from '@/science/geometry/ground';
import { Empty, Field, IconButton, Panel, ParsedInput } from '../ui';
import { commentsOf, type EventPanelProps, exportDetails } from './shared';
import { errorEllipse, resultMarks, type SkyMark } from './sky-marks';
import { COMBINED, skyCsv, SkymapPlot, SkyPlot } from './SkyPlot';

export interface SkyPanelProps extends EventPanelProps {
  readonly headingOffsetDeg: number;
  /** The direction that the user picked for the coherent sum. */
  readonly picked: Direction | null;
  readonly onPick: (direction: Direction | null) => void;
}

export function useSkyMarks({ frame, headingOffsetDeg, picked }: Omit<SkyPanelProps, 'onPick'>): SkyMark[] {
  return useMemo(() => {
    const result = frame?.results[0];
    if (!result) return [];
    const { time, attitude } = frame.header;
    const marks = resultMarks(result);
    if (time !== null && attitude)
      marks.push({ kind: 'sun', direction: sunInArray(time, attitude, headingOffsetDeg), text: 'Sun' });
    if (picked) marks.push({ kind: 'picked', direction: picked, text: 'picked' });
    return marks;
  }, [frame, headingOffsetDeg, picked]);
}

export function SkymapPanel(props: SkyPanelProps & { readonly busy: boolean }) {
  const { frame, picked, onPick } = props;
  const map = frame?.map.value;
  const marks = useSkyMarks(props);
  const pol = frame?.results[0].pol ?? null;
  const details = exportDetails(props, pol === null ? 'skymap' : `${pol}-skymap`);
  const towards = (
    <>
      <Field label="Sum towards" hint="Type PHI,THETA, or click the map" inline>
        <ParsedInput
          type={directionValue}
          width={96}
          placeholder="the peak"
          value={picked ? [picked.phiDeg, picked.thetaDeg] : undefined}
          onChange={(typed) => onPick(typed ? { phiDeg: typed[0], thetaDeg: typed[1] } : null)}
        />
      </Field>
      {picked && <IconButton icon={X} label="Sum towards the peak" onClick={() => onPick(null)} />}
    </>
  );
  return (
    <Panel
      area="map"
      title="Skymap"
      subtitle={pol === null ? undefined : `${pol} polarisation`}
      actions={towards}
      busy={props.busy}
      problem={props.problem ?? frame?.map.problem}
      onRetry={props.retry}
      {...details}
      csv={map ? () => skyCsv(map, 'correlation', commentsOf(details)) : undefined}
    >
      {map && <SkymapPlot map={map} marks={marks} onPick={onPick} />}
    </Panel>
  );
}

export function ZoomPanel(props: SkyPanelProps) {
  const { zoom, results } = props.frame ?? {};
  const marks = useSkyMarks(props);
  const ellipse = useMemo(
    () => (zoom && results ? errorEllipse(results[0], zoom.grid) : []),
    [zoom, results],
  );
  const details = exportDetails(props, 'zoom');
  return (
    <Panel
      area="zoom"
      title="Zoom"
      subtitle={ellipse.length > 0 && '1σ ellipse'}
      {...details}
      csv={zoom ? () => skyCsv(zoom, 'correlation', commentsOf(details)) : undefined}
    >
      {zoom && (
        <SkyPlot
          label="Zoomed skymap"
          image={zoom}
          marks={marks}
          lines={ellipse}
          colourLabel={COMBINED[zoom.combine]}
          bare
          onPick={props.onPick}
        />
      )}
      {zoom === null && props.frame?.map.value && <Empty>Click the skymap to look closer.</Empty>}
    </Panel>
  );
}
