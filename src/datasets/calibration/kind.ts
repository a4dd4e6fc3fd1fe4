import { isCalibrated } from '@/api/calibration/types';
import { findNode, type ZarrNode } from '@/formats/zarr';
import type { DatasetKind } from '../kind';

const isMarked = (node: ZarrNode | null) =>
  node?.kind === 'group' && node.attributes.boresight_kind === 'calibration';

export async function isCalibration(location: string): Promise<boolean> {
  return isMarked(await findNode(location));
}

export const calibrationKinds: readonly DatasetKind[] = [
  {
    name: 'calibration',
    recognises: ({ node }) => isMarked(node),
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
