import { useState } from 'react';
import { EventScreen } from './EventScreen';
import type { LoadedProps } from './EventsView';
import type { Itinerary, Tour } from './tour';
import { useTourSettings } from './useSettings';
import { useVerdicts } from './useVerdicts';

export function TourEvents({ path, summary, tour }: LoadedProps & { readonly tour: Tour }) {
  const settings = useTourSettings(tour);
  const verdicts = useVerdicts(path);
  const [detour, setDetour] = useState<{ from: number; index: number }>();
  const visited = detour?.from === tour.position ? detour.index : undefined;

  function goTo(position: number) {
    setDetour(undefined);
    tour.goTo(Math.max(0, Math.min(position, tour.count - 1)));
  }

  const itinerary: Itinerary = {
    index: visited ?? tour.eventIndex,
    position: visited === undefined ? tour.position : -1,
    count: tour.count,
    label: tour.label,
    neighbours: tour.neighbours,
    goTo,
    step: (by) => goTo(tour.position + (visited === undefined ? by : 0)),
    visit: (index) => setDetour({ from: tour.position, index }),
  };

  return (
    <EventScreen
      path={path}
      summary={summary}
      itinerary={itinerary}
      settings={settings}
      verdicts={verdicts}
    />
  );
}
