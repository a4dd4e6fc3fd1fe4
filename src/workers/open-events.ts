import { type EventsDataset, openEvents } from '@/datasets/events/open';
import { cached } from './cache';

/** An events store as the service names it to a worker. The stamp is `stampOf(path)`. */
export interface EventsRef {
  readonly path: string;
  readonly stamp: string;
}

const open = cached(3, ({ path }: EventsRef) => openEvents(path));

export function cachedEvents({ path, stamp }: EventsRef): Promise<EventsDataset> {
  return open({ path, stamp });
}
