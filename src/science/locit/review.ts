import type { FitOptions } from '@/api/locit/options';
import { type Antenna, type Fit, LIGHT_M_PER_S, type Outcome } from '@/api/locit/types';
import { siteOf } from '../astrometry/site';
import { add } from '../geometry/vectors';
import { fitPlain } from './plain';
import { estimatesOf, noiseWarning, tooFewDirections } from './report';

/**
 * Checks a fit that astrohack stored by repeating it on its own samples and angles. That gives the same
 * values, but catches those that the data cannot fix, and mends the errors of its "linear algebra" engine.
 */
export function reviewStored(
  antenna: Antenna,
  stored: Pick<Fit, 'track' | 'rmsS' | 'frequenciesHz'>,
  options: FitOptions,
): Outcome {
  const { track } = stored;
  const looks = Array.from(track.timeDays, (timeDays, at) => ({
    timeDays,
    hourAngleRad: track.hourAngleRad[at]!,
    declinationRad: track.declinationRad[at]!,
    elevationRad: track.elevationRad[at]!,
  }));
  const repeated = fitPlain(
    looks,
    track.delayS.map((delay) => delay * LIGHT_M_PER_S),
    options,
  );
  if (!repeated) return { fit: null, reason: tooFewDirections(looks.length) };
  if (!repeated.parameters.every(Number.isFinite))
    return { fit: null, reason: 'Its stored delays are not all numbers.' };
  const estimates = estimatesOf(
    repeated,
    options,
    siteOf(add(antenna.positionM, antenna.offsetM)).longitudeRad,
  );
  return {
    fit: { ...stored, ...estimates, unwrapped: 0, warning: noiseWarning(stored, options), doubtful: false },
    reason: null,
  };
}
