import type { ReactNode } from 'react';
import { type Cell, toCsv } from '@/api/csv';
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

function csvRow(result: PointingResult): Cell[] {
  const json = resultJson(result);
  return [...CSV_FIELDS.map((field) => json[field] as Cell), result.warnings.join(' ')];
}

function groundFacts(result: PointingResult, { attitude, time }: EventHeader, offsetDeg: number) {
  const found = directionFound(result);
  if (!found || !attitude) return {};
  const { bearingDeg, elevationDeg, ellipsoid } = overGround(found, attitude, offsetDeg);
  const signed = (angleDeg: number, sides: string) =>
    `${fixed(Math.abs(angleDeg), 3)}°${sides.charAt(Number(angleDeg < 0))}`;
  return {
    Bearing: `${fixed(bearingDeg, 2)}°, elev. ${fixed(elevationDeg, 2)}°`,
    Ellipsoid: ellipsoid
      ? `${signed(ellipsoid.latitudeDeg, 'NS')} ${signed(ellipsoid.longitudeDeg, 'EW')}, ${fixed(ellipsoid.distanceM / 1000, 0)}\u00a0km`
      : 'not met',
    Sun: time !== null && `${fixed(separationDeg(found, sunInArray(time, attitude, offsetDeg)), 1)}° away`,
  };
}

/** Stays in view when the reasons have to be scrolled to. */
function Standing({ result: { ambiguous, detected, warnings } }: { readonly result: PointingResult }) {
  if (!ambiguous && warnings.length === 0) return detected && <Badge tone="good">Pulse</Badge>;
  return (
    <Badge tone="warning" hint={warnings.join('\n')}>
      {ambiguous ? 'Ambiguous' : 'Warning'}
    </Badge>
  );
}

interface ResultPanelProps extends SkyPanelProps {
  readonly onChooseChannels: () => void;
  readonly children: ReactNode;
}

export function ResultPanel(props: ResultPanelProps) {
  const { frame } = props;
  const result = frame?.results[0];
  const details = exportDetails(props, 'direction');

  return (
    <Panel
      area="result"
      title="Result"
      subtitle={result?.pol}
      actions={result && <Standing result={result} />}
      {...details}
      csv={
        frame && (() => toCsv([...CSV_FIELDS, 'warnings'], frame.results.map(csvRow), commentsOf(details)))
      }
    >
      {frame && (
        <ResultCard
          results={frame.results}
          more={groundFacts(frame.results[0], frame.header, props.headingOffsetDeg)}
          warnings={frame.warnings}
          onChooseChannels={props.onChooseChannels}
        />
      )}
      {props.children}
    </Panel>
  );
}
