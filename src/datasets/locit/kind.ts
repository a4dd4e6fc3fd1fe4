import type { DatasetKind } from '../kind';

export const locitKinds: readonly DatasetKind[] = [];
