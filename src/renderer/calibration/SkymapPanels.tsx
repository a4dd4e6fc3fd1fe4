import { useMemo, useState } from 'react';
import type { PulseReport } from '@/api/calibration/report';
import { isCalibrated } from '@/api/calibration/types';
import type { Direction } from '@/api/events/types';
import type { Request } from '@/api/methods';
import type { MappedResult } from '@/api/pointing/methods';
import { differenceDeg, separationDeg } from '@/science/geometry/vectors';
import { type CallState, useCall } from '../client';
import { absenceOf, doubtOf } from '../events/standing';
import { automaticLimits, ImagePlot, type Limits, usePlotTheme } from '../plots';
import { Badge, Empty, fixed, Panel, significant } from '../ui';
import type { Moment } from './axes';
import type { Shown } from './selection';

const HALF_WIDTH_DEG = { least: 4, most: 30, perError: 2.5 };
const CELLS = 120;

/** The event as the events view would map it, but only near its stated source. Null for a site of a table. */
function requestOf(
  { path, overview, channels, pol }: Shown,
  pulse: PulseReport | undefined,
  moment: Moment,
): Request<'pointing.map'> | null {
  const events = overview.sources[pulse?.input ?? -1];
  const calibrated = channels
    .filter(({ status }) => isCalibrated({ verdict: status }))
    .map(({ channel }) => channel);
  if (!pulse || events === undefined || calibrated.length < 2) return null;
  const { source, phiDeg, thetaDeg, distanceM, pointingErrorDeg } = pulse;
  const wanted = Math.ceil(HALF_WIDTH_DEG.perError * (pointingErrorDeg.before || Infinity));
  const halfDeg = Math.min(Math.max(wanted, HALF_WIDTH_DEG.least), HALF_WIDTH_DEG.most);
  const about = (reachDeg: number) => ({
    phiRange: [phiDeg - reachDeg, phiDeg + reachDeg] as const,
    thetaRange: [Math.max(0, thetaDeg - reachDeg), Math.min(180, thetaDeg + reachDeg)] as const,
  });
  const options = {
    ...about(HALF_WIDTH_DEG.most),
    ...(source.kind === 'position'
      ? { sourcePosition: source.positionM, distance: distanceM }
      : { sourceDirection: [phiDeg, thetaDeg] as const }),
    pol: pol ?? undefined,
    combine: 'mean' as const,
    channels: calibrated,
    refractiveIndex: overview.refractiveIndex,
    calibration: moment === 'after' ? [path] : undefined,
  };
  return {
    path: events,
    index: pulse.index,
    options,
    view: { ...about(halfDeg), step: (2 * halfDeg) / CELLS },
  };
}

interface MapProps {
  readonly mapped: MappedResult;
  readonly moment: Moment;
  readonly limits: Limits | null;
  readonly onLimitsChange: (limits: Limits | null) => void;
}

function foundOf({ result: { phi, theta } }: MappedResult): Direction | null {
  return phi === null || theta === null ? null : { phiDeg: phi, thetaDeg: theta };
}

function ZoomedMap({ mapped, moment, ...colours }: MapProps) {
  const theme = usePlotTheme();
  const { map, result } = mapped;
  const overlays = useMemo(() => {
    const firstDeg = mapped.map?.grid.phiDeg[0] ?? 0;
    const mark = (direction: Direction | null, symbol: string, color: string) => ({
      type: 'scatter' as const,
      silent: true,
      z: 3,
      symbol,
      symbolSize: 14,
      itemStyle: { color: 'transparent', borderColor: color, borderWidth: 1.6, opacity: 1 },
      data: direction ? [[firstDeg + differenceDeg(direction.phiDeg, firstDeg), direction.thetaDeg]] : [],
    });
    return [
      mark(mapped.result.truth, 'circle', theme.danger),
      mark(foundOf(mapped), 'path://M0,5H10M5,0V10', theme.danger),
    ];
  }, [mapped, theme]);
  if (!map) return <Empty>{result.problem}</Empty>;
  const axisOf = (name: string, nodes: Float64Array) => ({
    name,
    start: nodes[0]!,
    step: nodes[1]! - nodes[0]!,
    count: nodes.length,
  });
  return (
    <ImagePlot
      label={`Skymap ${moment}`}
      values={map.values}
      x={axisOf('Azimuth φ (°)', map.grid.phiDeg)}
      y={{ ...axisOf('Zenith θ (°)', map.grid.thetaDeg), inverse: true }}
      colourLabel="Mean correlation"
      overlays={overlays}
      equalAspect
      {...colours}
    />
  );
}

function verdictOf(mapped: MappedResult): string {
  const [found, { truth, peak }] = [foundOf(mapped), mapped.result];
  if (!found || !truth) return `${absenceOf(mapped.result).toLowerCase()} here`;
  return `${significant(separationDeg(found, truth), 2)}° from the source, peak ${fixed(peak, 2)}`;
}

/** One event without and with the calibration, on one colour scale. The ring is the stated source and the cross the found one. */
export function SkymapPanels({ shown }: { readonly shown: Shown }) {
  const { pulse } = shown;
  const before = useCall('pointing.map', requestOf(shown, pulse, 'before'), { keepPrevious: true });
  const after = useCall('pointing.map', requestOf(shown, pulse, 'after'), { keepPrevious: true });
  const [typed, setTyped] = useState<Limits | null>(null);
  const shared = useMemo(() => {
    const values = [before.data, after.data].flatMap((maps) => [...(maps?.[0]?.map?.values ?? [])]);
    if (values.length === 0) return null;
    const [low, high] = automaticLimits(values, 'viridis');
    return [Math.floor(low * 10) / 10, Math.ceil(high * 10) / 10] as const;
  }, [before.data, after.data]);

  function panel(moment: Moment, { data, problem, busy, retry }: CallState<MappedResult[]>) {
    const mapped = data?.[0];
    const doubt = mapped && doubtOf(mapped.result);
    const { exportName, caption } = shown.exported(`skymap-${moment}`);
    return (
      <Panel
        area={moment}
        title={`Skymap ${moment}`}
        subtitle={mapped && verdictOf(mapped)}
        actions={
          doubt && (
            <Badge tone="warning" hint={mapped.result.warnings.join('\n')}>
              {doubt}
            </Badge>
          )
        }
        {...{ problem, busy, exportName }}
        onRetry={retry}
        caption={`${caption}, event ${pulse?.label ?? ''}; ring: stated source, cross: found`}
      >
        {mapped && (
          <ZoomedMap mapped={mapped} moment={moment} limits={typed ?? shared} onLimitsChange={setTyped} />
        )}
        {!mapped && !busy && (
          <Empty>
            {pulse?.input === -1
              ? 'A table of delays has no waveforms to map.'
              : 'No channels of this polarisation were calibrated.'}
          </Empty>
        )}
      </Panel>
    );
  }
  return (
    <>
      {panel('before', before)}
      {panel('after', after)}
    </>
  );
}
