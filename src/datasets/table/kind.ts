import type { DatasetKind } from '../kind';

export const tableKinds: readonly DatasetKind[] = [];
