import { toCsv } from '@/api/csv';
import type { EventHeader } from '@/api/events/types';
import { resultJson } from '@/api/pointing/result-json';
import type { PointingResult } from '@/api/pointing/types';
import { overGround, sunInArray } from '@/science/geometry/ground';
import { separationDeg } from '@/science/geometry/vectors';
import { Badge, fixed, Panel } from '../ui';
import { ResultCard } from './ResultCard';
import { commentsOf, exportDetails } from './shared';
import { directionFound } from './sky-marks';
import type { SkyPanelProps } from './SkymapPanel';

const CSV_FIELDS = [
  'run',
  'event',
  'time',
  'pol',
  'detected',
  'phi',
  'theta',
  'phiError',
  'thetaError',
  'peak',
  'sum',
  'snr',
  'ambiguous',
  'problem',
];

function groundFacts(result: PointingResult, { attitude, time }: EventHeader, offsetDeg: number) {
  const found = directionFound(result);
  if (!found || !attitude) return {};
  const { bearingDeg, elevationDeg, ellipsoid } = overGround(found, attitude, offsetDeg);
  const signed = (angleDeg: number, sides: string) =>
    `${fixed(Math.abs(angleDeg), 3)}°${sides.charAt(Number(angleDeg < 0))}`;
  return {
    Bearing: `${fixed(bearingDeg, 2)}°, elev. ${fixed(elevationDeg, 2)}°`,
    Ellipsoid: ellipsoid
      ? `${signed(ellipsoid.latitudeDeg, 'NS')} ${signed(ellipsoid.longitudeDeg, 'EW')}, ${fixed(ellipsoid.distanceM / 1000, 0)} km`
      : 'not met',
    Sun: time !== null && `${fixed(separationDeg(found, sunInArray(time, attitude, offsetDeg)), 1)}° away`,
  };
}

export function ResultPanel(props: SkyPanelProps) {
  const { frame } = props;
  const result = frame?.results[0];
  const details = exportDetails(props, 'direction');
  const rows = frame?.results
    .map(resultJson)
    .map((json) => CSV_FIELDS.map((field) => json[field] as string | null));
  const badge = result?.ambiguous ? (
    <Badge tone="warning">Ambiguous</Badge>
  ) : (
    result?.detected && <Badge tone="good">Pulse</Badge>
  );
  return (
    <Panel
      area="result"
      title="Result"
      subtitle={result?.pol}
      actions={badge}
      {...details}
      csv={rows && (() => toCsv(CSV_FIELDS, rows, commentsOf(details)))}
    >
      {frame && (
        <ResultCard
          results={frame.results}
          more={groundFacts(frame.results[0], frame.header, props.headingOffsetDeg)}
          warnings={frame.warnings}
        />
      )}
    </Panel>
  );
}
