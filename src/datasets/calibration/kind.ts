import { isCalibrated } from '@/api/calibration/types';
import type { DatasetKind } from '../kind';

export const calibrationKinds: readonly DatasetKind[] = [
  {
    name: 'calibration',
    recognises: ({ node }) => node?.kind === 'group' && node.attributes.boresight_kind === 'calibration',
    async describe({ location }) {
      const { openCalibration } = await import('./read');
      const store = await openCalibration(location);
      const { survey, solutions } = await store.channels();
      return {
        method: store.options.method ?? null,
        fit: store.options.fit ?? null,
        channels: survey.length,
        calibratedChannels: solutions.filter(isCalibrated).length,
        refractiveIndex: store.refractiveIndex,
        events: Math.max(...store.fits.map(({ pulses }) => pulses)),
        warnings: store.warnings,
      };
    },
  },
];
