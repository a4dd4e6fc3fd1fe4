import { useEffect, useEffectEvent, useMemo, useState } from 'react';
import type { AnalysisInputs } from '@/api/events/methods';
import type { Direction } from '@/api/events/types';
import { prefetch, useCall } from '../client';
import { useShortcuts, useViewState } from '../workspace';
import { neighbourOf } from '../workspace/step-keys';
import { mappedChannels } from './channel-states';
import type { Itinerary } from './tour';
import { WAVEFORM_VIEWS, type WaveformView } from './WaveformsPanel';

/** The event on the screen, and what the user has picked in it. All of that outlasts a step. */
export function useEventFrame(path: string, itinerary: Itinerary, options: AnalysisInputs) {
  const [view, setView] = useViewState<WaveformView>('event.view', 'time');
  const [raw, setRaw] = useViewState('event.raw', false);
  const [showsPair, setShowsPair] = useViewState('event.showsPair', false);
  const [labels, setLabels] = useViewState<string[]>('event.channels', []);
  // Not restored: a direction picked in another sitting would pass for the one found.
  const [direction, setDirection] = useState<Direction | null>(null);

  const requestFor = (index: number) => ({
    path,
    index,
    pol: undefined,
    ...options,
    direction: direction ? ([direction.phiDeg, direction.thetaDeg] as const) : undefined,
    domain: view === 'frequency' ? view : ('time' as const),
    raw,
    pair: showsPair ? labels : undefined,
  });
  const { index, neighbours } = itinerary;
  const reply = useCall('events.frame', index === null ? null : requestFor(index), { keepPrevious: true });
  const frame = reply.data;

  const fetchNeighbours = useEffectEvent(() => {
    for (const stop of neighbours)
      prefetch('events.frame', { ...requestFor(stop.index), pol: stop.pol ?? options.pol });
  });
  useEffect(() => {
    if (!reply.busy) fetchNeighbours();
  }, [reply.busy, frame]);

  const picked = useMemo(() => {
    const found = labels.map(
      (label) => frame?.channels.findIndex((channel) => channel.label === label) ?? -1,
    );
    return frame?.pair?.value?.channels ?? found.filter((channel) => channel >= 0);
  }, [frame, labels]);

  function pick(channel: number, asSecond: boolean) {
    const [first, label] = [picked.at(0), frame!.channels[channel]!.label];
    if (!asSecond || first === undefined || first === channel) {
      setLabels([label]);
      return;
    }
    setLabels([frame!.channels[first]!.label, label]);
    setShowsPair(true);
  }

  function pickNeighbour(by: 1 | -1) {
    const next = frame && neighbourOf(mappedChannels(frame), picked.at(0), by);
    if (next !== undefined) pick(next, false);
  }

  function nextView() {
    const at = WAVEFORM_VIEWS.findIndex(({ value }) => value === view);
    setView(WAVEFORM_VIEWS[(at + 1) % WAVEFORM_VIEWS.length]!.value);
    setShowsPair(false);
  }

  function release() {
    setDirection(null);
    setLabels([]);
  }

  useShortcuts('Event panels', [
    { keys: ['t'], does: 'Time, frequency or pulse view', run: nextView },
    { keys: ['p'], does: 'Pair view on or off', run: () => setShowsPair(!showsPair) },
    { keys: ['.'], does: 'Pick the next antenna', run: () => pickNeighbour(1) },
    { keys: [','], does: 'Pick the previous antenna', run: () => pickNeighbour(-1) },
    { keys: ['u'], does: 'Unpick the direction and the antennas', run: release },
  ]);
  return {
    reply,
    view,
    setView,
    raw,
    setRaw,
    showsPair,
    setShowsPair,
    labels,
    setLabels,
    direction,
    setDirection,
    picked,
    pick,
  };
}
