import type { ReactNode } from 'react';
import type { PointingResult } from '@/api/pointing/types';
import { listed } from '@/api/words';
import { separationDeg } from '@/science/geometry/vectors';
import { Badge, Button, Facts, fixed, Muted, Warnings } from '../ui';
import { FAULT_WORDS } from './channel-states';
import styles from './events.module.css';
import { directionFound } from './sky-marks';
import { absenceOf, doubtOf } from './standing';

interface ResultCardProps {
  /** The first is the answer; the rest are of other polarisations. */
  readonly results: readonly [PointingResult, ...PointingResult[]];
  readonly more?: Readonly<Record<string, ReactNode>>;
  readonly warnings?: readonly string[];
  /** Offered when there is a pulse that no direction explains. */
  readonly onChooseChannels?: () => void;
}

/** Enough decimals to show the error's first digit, and two for any error under a degree. */
function decimalsFor(errorDeg: number | null): number {
  if (!errorDeg) return 2;
  if (errorDeg >= 1) return errorDeg >= 10 ? 0 : 1;
  return Math.min(4, Math.max(2, -Math.floor(Math.log10(errorDeg))));
}

/** "3V, 7V (dead); 9H (saturated)". */
function leftOutIn(results: readonly PointingResult[]): string {
  const leftOut = results.flatMap((result) => result.leftOut);
  const groups = Object.entries(FAULT_WORDS).flatMap(([fault, words]) => {
    const channels = leftOut.filter(({ reason }) => reason === fault).map(({ channel }) => channel);
    return channels.length > 0 ? `${listed(channels)} (${words})` : [];
  });
  return groups.join('; ');
}

function Angle({
  name,
  label,
  value,
  error,
}: {
  readonly name: string;
  readonly label: string;
  readonly value: number;
  readonly error: number | null;
}) {
  const decimals = decimalsFor(error);
  return (
    <span>
      <i>{name}</i> <b aria-label={label}>{fixed(value, decimals)}°</b>
      {error !== null && <small> ± {fixed(error, decimals)}°</small>}{' '}
    </span>
  );
}

function inBrief(result: PointingResult): ReactNode {
  if (result.phi === null) return absenceOf(result).toLowerCase();
  const doubt = doubtOf(result);
  return (
    <>
      φ {fixed(result.phi, 1)}° θ {fixed(result.theta, 1)}°{' '}
      {doubt && (
        <Badge tone="warning" hint={result.warnings.join('\n')}>
          {doubt}
        </Badge>
      )}
    </>
  );
}

function ResultFacts({ results, more }: ResultCardProps) {
  const [result, ...others] = results;
  const found = directionFound(result);
  const leftOut = leftOutIn(results);
  const next = result.nextPeaks.map(({ phi, theta, ratio }, at) => (
    <div key={at} title="φ, θ, and its height against the first">
      {fixed(phi, 1)}°, {fixed(theta, 1)}° <Muted>({fixed(100 * ratio, 0)}%)</Muted>
    </div>
  ));
  return (
    <Facts
      facts={{
        'Left out': leftOut !== '' && leftOut,
        'Next peaks': found && next.length > 0 && next,
        Correlation: result.peak !== null && fixed(result.peak, 3),
        'Pointing SNR': found && result.snr !== null && fixed(result.snr, 1),
        Known: found && result.truth && `${fixed(separationDeg(found, result.truth), 2)}° away`,
        ...more,
        Carriers:
          result.carriersMhz.length > 0 &&
          `${result.carriersMhz.map((mhz) => fixed(mhz, 1)).join(', ')} MHz removed`,
        ...Object.fromEntries(others.map((other) => [`In ${other.pol ?? 'the rest'}`, inBrief(other)])),
      }}
    />
  );
}

function Answer({ result }: { readonly result: PointingResult }) {
  if (result.phi === null || result.theta === null) return <b>{absenceOf(result)}</b>;
  return (
    <>
      <Angle name="φ" label="Azimuth" value={result.phi} error={result.phiError} />
      <Angle name="θ" label="Zenith" value={result.theta} error={result.thetaError} />
      <small className={styles.wide}>
        Elevation {fixed(90 - result.theta, 2)}° ·{' '}
        {result.phiError === null ? 'highest node of the map' : 'errors are statistical'}
      </small>
    </>
  );
}

/** Is there a pulse, where from, and can it be trusted? */
export function ResultCard({ results, more, warnings = [], onChooseChannels }: ResultCardProps) {
  const [result] = results;
  const isUnexplained = result.phi === null && result.warnings.length > 0;
  return (
    <div className={styles.result} tabIndex={0}>
      <div className={styles.answer} role="status" aria-label="Direction">
        <Answer result={result} />
      </div>
      {result.ambiguous && (
        <strong
          className={styles.doubt}
          title="If you know which side the source is on, give a phi or theta range in the options."
        >
          {result.nextPeaks.length > 0 && result.warnings.length === 0
            ? 'A mirror or other direction fits as well.'
            : 'Another direction may be the true one.'}
        </strong>
      )}
      <Warnings warnings={[...result.warnings, ...warnings]} />
      {isUnexplained && onChooseChannels && (
        <Button variant="primary" title="Choose channels (A)" onClick={onChooseChannels}>
          Choose channels…
        </Button>
      )}
      <ResultFacts results={results} more={more} />
    </div>
  );
}
