import type { DatasetKind } from '../kind';

export const holographyKinds: readonly DatasetKind[] = [];
