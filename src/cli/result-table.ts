import { formatEventId } from '@/api/events/selection-options';
import type { PointingResult } from '@/api/pointing/types';
import { listed } from '@/api/words';
import { type Column, fixed } from './output';

function remarks({ detected, ambiguous, problem, leftOut, warnings, nextPeaks }: PointingResult): string {
  const [rival] = nextPeaks;
  return [
    problem ?? (detected === false && warnings.length === 0 && 'No pulse.'),
    ambiguous &&
      (rival ? `Ambiguous: also phi ${fixed(rival.phi, 2)}, theta ${fixed(rival.theta, 2)}.` : 'Ambiguous.'),
    ...warnings,
    !problem &&
      leftOut.length > 0 &&
      `Left out: ${listed(leftOut.map(({ channel, reason }) => `${channel} (${reason})`))}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export const RESULT_COLUMNS: readonly Column<PointingResult>[] = [
  { title: 'event', cell: formatEventId },
  { title: 'pol', cell: ({ pol }) => pol ?? '-' },
  { title: 'phi/°', cell: ({ phi }) => fixed(phi, 2) },
  { title: '±', cell: ({ phiError }) => fixed(phiError, 3) },
  { title: 'theta/°', cell: ({ theta }) => fixed(theta, 2) },
  { title: '±', cell: ({ thetaError }) => fixed(thetaError, 3) },
  { title: 'peak', cell: ({ peak }) => fixed(peak, 3) },
  { title: 'SNR', cell: ({ snr }) => fixed(snr, 1) },
  { title: 'remarks', cell: remarks, align: 'left' },
];
