import type { EventId } from '@/api/events/selection-options';
import { ProblemError } from '@/api/problem';
import { headerAt } from '@/datasets/events/headers';
import { findEvent } from '@/datasets/selection';
import { cachedEvents, type EventsRef } from '../open-events';
import { frameOf } from './frame';
import { listEvents } from './list';
import { reportSum } from './report';

export const tasks = {
  async 'events.summary'(ref: EventsRef) {
    const events = await cachedEvents(ref);
    const { instrument, eventCount, unit } = events;
    const { run, time, trigger } = await events.headers();
    const runs = run?.some((number) => !Object.is(number, run[0])) ?? false;
    return { instrument, eventCount, unit, has: { runs, time: time !== null, trigger: trigger !== null } };
  },

  async 'events.headers'(request: EventsRef & { readonly indices: readonly number[] }) {
    const headers = await (await cachedEvents(request)).headers();
    return request.indices
      .filter((index) => index < headers.event.length)
      .map((index) => headerAt(headers, index));
  },

  async 'events.find'(request: EventsRef & { readonly event?: EventId | undefined }) {
    const events = await cachedEvents(request);
    if (request.event) return findEvent(request.path, await events.headers(), request.event);
    if (events.eventCount === 1) return 0;
    throw new ProblemError(
      'usage',
      `${request.path} has ${events.eventCount} events. Name one with --event.`,
    );
  },

  'events.list': listEvents,
  'events.frame': frameOf,
  'events.coherentSum': reportSum,
};
