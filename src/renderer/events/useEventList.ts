import { useMemo } from 'react';
import type { Request } from '@/api/methods';
import { useCall } from '../client';
import type { Sort } from '../ui';
import { useViewState } from '../workspace';
import type { Itinerary } from './tour';

export type ListFilter = Omit<Request<'events.list'>, 'path' | 'sort'>;

const NO_EVENTS = new Uint32Array();

/** The dataset's own list of events: its filter, its order, and the place in it. */
export function useEventList(path: string, eventCount: number) {
  const [filter, setFilter] = useViewState<ListFilter>('filter', {});
  const [sort, setSort] = useViewState<Sort | null>('sort', null);
  const [place, setPlace] = useViewState('place', { index: -1, isVisit: false });
  // The list stands still while verdicts are given, so that an event does not vanish as it is judged.
  const list = useCall(
    'events.list',
    { path, ...filter, sort },
    { keepPrevious: true, fresh: filter.verdict !== undefined || sort?.key === 'verdict' },
  );
  const order = list.data?.order ?? NO_EVENTS;
  const found = useMemo(() => order.indexOf(place.index), [order, place.index]);
  const isOutside = found < 0 && place.isVisit && place.index < eventCount;
  const position = isOutside ? -1 : Math.max(found, 0);

  function goTo(wanted: number) {
    const index = order[Math.max(0, Math.min(wanted, order.length - 1))];
    if (index !== undefined) setPlace({ index, isVisit: false });
  }

  function step(by: 1 | -1) {
    if (!isOutside) {
      goTo(position + by);
      return;
    }
    const later = order.findIndex((index) => index > place.index);
    goTo((later < 0 ? order.length : later) - Number(by < 0));
  }

  const itinerary: Itinerary = {
    index: isOutside ? place.index : (order[position] ?? null),
    position,
    count: order.length,
    label: list.data && order.length < eventCount ? 'filtered' : '',
    neighbours: [order[position + 1], order[position - 1], order[position + 2]].flatMap((index) =>
      index === undefined ? [] : { index },
    ),
    goTo,
    step,
    visit: (index) => setPlace({ index, isVisit: true }),
  };
  /** The event shown stays, if the new list has it. */
  const keepingPlace =
    <T>(set: (next: T) => void) =>
    (next: T) => {
      set(next);
      setPlace({ index: itinerary.index ?? place.index, isVisit: false });
    };
  return {
    list,
    order,
    filter,
    setFilter: keepingPlace<ListFilter>(setFilter),
    sort,
    setSort: keepingPlace<Sort | null>(setSort),
    itinerary,
  };
}

export type EventListState = ReturnType<typeof useEventList>;
