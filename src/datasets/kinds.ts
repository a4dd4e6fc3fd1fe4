import { calibrationKinds } from './calibration/kind';
import { eventsKinds } from './events/kind';
import { holographyKinds } from './holography/kind';
import { locitKinds } from './locit/kind';
import { scanKinds } from './scan/kind';
import { skymapKinds } from './skymap/kind';
import { tableKinds } from './table/kind';
import { zarrKinds } from './zarr/kind';
import type { DatasetKind } from './kind';

/** Asked in this order. The generic Zarr kind takes what the others leave. */
export const KINDS: readonly DatasetKind[] = [
  ...tableKinds,
  ...locitKinds,
  ...holographyKinds,
  ...scanKinds,
  ...skymapKinds,
  ...calibrationKinds,
  ...eventsKinds,
  ...zarrKinds,
];
