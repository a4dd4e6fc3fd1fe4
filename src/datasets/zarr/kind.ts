import type { DatasetKind } from '../kind';

export const zarrKinds: readonly DatasetKind[] = [];
