import type { DatasetKind } from '../kind';

export const calibrationKinds: readonly DatasetKind[] = [];
