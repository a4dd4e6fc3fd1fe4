import type { FitOptions } from '@/api/locit/options';
import { isRobust } from '@/api/locit/robust';

const WINDOWS = { simple: 'windows together', no: 'windows apart', difference: 'window difference' };

export function methodText(options: FitOptions): string {
  if (options.compat) return 'as astrohack';
  return isRobust(options) ? 'robust' : 'plain least squares';
}

/** For captions, and for a stored fit. */
export function settingsText(options: FitOptions): string {
  const { combineDdis, elevationLimit, polarization, fitKterm, fitDelayRate } = options;
  const parts = [
    WINDOWS[combineDdis],
    `above ${elevationLimit}°`,
    polarization !== 'both' && polarization,
    fitKterm && 'k term',
    fitDelayRate && 'delay rate',
  ];
  return parts.filter(Boolean).join(', ');
}
