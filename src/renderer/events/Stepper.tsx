import { ChevronLeft, ChevronRight, Hash, Pause, Play } from 'lucide-react';
import { useEffect, useEffectEvent, useState } from 'react';
import type { EventFrame } from '@/api/events/frame';
import { formatUtc } from '@/api/events/time';
import { count, Divider, IconButton, Select, Stat } from '../ui';
import { useShortcuts, useViewState } from '../workspace';
import { useStepKeys } from '../workspace/step-keys';
import styles from './events.module.css';
import { GoToDialog } from './GoToDialog';
import type { Itinerary } from './tour';

const PACES = [
  { value: '3000', label: '3 s' },
  { value: '1000', label: '1 s' },
  { value: '250', label: '¼ s' },
];

interface StepperProps {
  readonly path: string;
  readonly itinerary: Itinerary;
  /** The event on the screen, which lags the itinerary while the next one is on its way. */
  readonly frame: EventFrame | undefined;
  readonly isPlaying: boolean;
  readonly setPlaying: (isPlaying: boolean) => void;
}

function placeInWords({ position, count: total, label }: Itinerary): string {
  if (total === 0) return 'no events';
  if (position < 0) return `outside the ${count(total)} selected`;
  return `${count(position + 1)} of ${count(total)}${label && `, ${label}`}`;
}

/** Steps through the events, and says which one is shown. */
export function Stepper({ path, itinerary, frame, isPlaying, setPlaying }: StepperProps) {
  const { index, position, step, goTo } = itinerary;
  const [isAsking, setAsking] = useState(false);
  const [pace, setPace] = useViewState('event.pace', '1000');
  const isShown = frame?.path === path && frame.index === index;
  const isLast = position >= itinerary.count - 1;
  const [place, setPlace] = useState('');
  if ((isShown || !frame) && place !== placeInWords(itinerary)) setPlace(placeInWords(itinerary));

  const advance = useEffectEvent(() => (isLast ? setPlaying(false) : step(1)));
  useEffect(() => {
    if (!isPlaying || !isShown) return;
    const timer = setTimeout(advance, Number(pace));
    return () => clearTimeout(timer);
  }, [isPlaying, isShown, position, pace]);

  function togglePlay() {
    if (!isPlaying && isLast) goTo(0);
    setPlaying(!isPlaying);
  }

  useStepKeys('Events', 'event', step);
  useShortcuts('Events', [
    { keys: ['Home'], does: 'First event', run: () => goTo(0) },
    { keys: ['End'], does: 'Last event', run: () => goTo(itinerary.count - 1) },
    { keys: [' '], does: 'Play or pause', run: togglePlay },
    { keys: ['g'], does: 'Go to an event', run: () => setAsking(true) },
  ]);

  const header = frame?.header;
  return (
    <>
      <div className={styles.cluster}>
        <IconButton
          icon={ChevronLeft}
          label="Previous event"
          disabled={position === 0}
          onClick={() => step(-1)}
        />
        <IconButton
          icon={isPlaying ? Pause : Play}
          label={isPlaying ? 'Pause' : 'Play'}
          onClick={togglePlay}
        />
        <IconButton icon={ChevronRight} label="Next event" disabled={isLast} onClick={() => step(1)} />
        <IconButton icon={Hash} label="Go to event" onClick={() => setAsking(true)} />
        {isPlaying && (
          <Select label="Time per event" choices={PACES} value={pace} onChange={setPace} width={58} />
        )}
      </div>
      <output className={styles.place} aria-label="Position" aria-live="off">
        {place}
      </output>
      {header && (
        <>
          <Divider />
          {header.run !== null && <Stat label="Run">{header.run}</Stat>}
          <Stat label="Event">{header.event}</Stat>
          {header.time !== null && <Stat label="UTC">{formatUtc(header.time)}</Stat>}
          {header.trigger !== null && <Stat label="Trigger">{header.trigger}</Stat>}
        </>
      )}
      {isAsking && <GoToDialog path={path} onFound={itinerary.visit} onClose={() => setAsking(false)} />}
    </>
  );
}
