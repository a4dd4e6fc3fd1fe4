import type { DatasetKind } from '../kind';

export const skymapKinds: readonly DatasetKind[] = [];
