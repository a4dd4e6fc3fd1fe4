import { useMemo, useState } from 'react';
import { z } from 'zod';
import type { PulseReport } from '@/api/calibration/report';
import { isCalibrated } from '@/api/calibration/types';
import type { Request } from '@/api/methods';
import { optionShape } from '@/api/options';
import type { MappedResult } from '@/api/pointing/methods';
import { filterOptions } from '@/api/pointing/options';
import { separationDeg } from '@/science/geometry/vectors';
import { type CallState, useCall } from '../client';
import { directionFound, resultMarks } from '../events/sky-marks';
import { COMBINED, skyCsv, SkyPlot } from '../events/SkyPlot';
import { absenceOf, doubtOf } from '../events/standing';
import { automaticLimits, type Limits } from '../plots';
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
    ...z.object(optionShape(filterOptions)).safeParse(overview.options).data,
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

function ZoomedMap({ mapped: { map, result }, moment, ...colours }: MapProps) {
  const marks = useMemo(() => resultMarks(result), [result]);
  if (!map) return <Empty>{result.problem}</Empty>;
  return (
    <SkyPlot
      label={`Skymap ${moment}`}
      image={map}
      marks={marks}
      colourLabel={COMBINED[map.combine]}
      equalAspect
      {...colours}
    />
  );
}

function verdictOf(mapped: MappedResult): string {
  const [found, { truth, peak }] = [directionFound(mapped.result), mapped.result];
  if (!found || !truth) return `${absenceOf(mapped.result).toLowerCase()} here`;
  return `${significant(separationDeg(found, truth), 2)}° from the source, peak ${fixed(peak, 2)}`;
}

/** One event without and with the calibration, on one colour scale. */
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
    const { exportName, caption: ofCalibration } = shown.exported(`skymap-${moment}`);
    const caption = `${ofCalibration}, event ${pulse?.label ?? ''}`;
    const map = mapped?.map;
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
        {...{ problem, busy, exportName, caption }}
        onRetry={retry}
        csv={map ? () => skyCsv(map, 'correlation', [caption]) : undefined}
      >
        {mapped && (
          <ZoomedMap mapped={mapped} moment={moment} limits={typed ?? shared} onLimitsChange={setTyped} />
        )}
        {!mapped && !busy && <Empty>No channels of this polarisation were calibrated.</Empty>}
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
