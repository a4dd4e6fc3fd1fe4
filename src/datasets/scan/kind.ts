import type { DatasetKind } from '../kind';

export const scanKinds: readonly DatasetKind[] = [];
