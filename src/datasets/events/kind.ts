import type { DatasetKind } from '../kind';

export const eventsKinds: readonly DatasetKind[] = [];
