import { ListChecks, Spline } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { EventsSummary } from '@/api/events/frame';
import type { EventHeader } from '@/api/events/types';
import { Button, Empty, Spacer, ViewLayout } from '../ui';
import { useShortcuts } from '../workspace';
import { AnalysisControls } from './AnalysisControls';
import { ChannelsDialog } from './ChannelsDialog';
import { ResultPanel } from './ResultPanel';
import styles from './events.module.css';
import { LayoutPanel } from './LayoutPanel';
import { PairPanels } from './PairPanels';
import { SkymapPanel, ZoomPanel } from './SkymapPanel';
import { Stepper } from './Stepper';
import { SumPanel } from './SumPanel';
import type { Itinerary } from './tour';
import { useEventFrame } from './useEventFrame';
import type { Settings } from './useSettings';
import type { VerdictBook } from './useVerdicts';
import { VerdictBar } from './VerdictBar';
import { WaveformsPanel } from './WaveformsPanel';

interface EventScreenProps {
  readonly path: string;
  readonly summary: EventsSummary;
  readonly itinerary: Itinerary;
  readonly settings: Settings;
  readonly verdicts: VerdictBook;
  /** The column on the left, given the event on the screen. */
  readonly aside?: (header: EventHeader | undefined) => ReactNode;
}

/** One event in all its panels. They are drawn from one frame, and so is the event's number above them. */
export function EventScreen({ path, summary, itinerary, settings, verdicts, aside }: EventScreenProps) {
  const event = useEventFrame(path, itinerary, settings.applied);
  const { data: frame, problem, retry, busy } = event.reply;
  const [isPlaying, setPlaying] = useState(false);
  const [isChoosing, setChoosing] = useState(false);
  const chooseChannels = () => setChoosing(true);
  useShortcuts('Analysis', [{ keys: ['a'], does: 'Choose channels', run: chooseChannels }]);
  const { channels } = summary.instrument;
  const panel = { frame, problem, retry, unit: summary.unit ?? 'units' };
  const picking = { picked: event.picked, pick: event.pick };
  const sky = {
    ...panel,
    headingOffsetDeg: settings.options.headingOffset ?? 0,
    picked: event.direction,
    onPick: event.setDirection,
  };
  const toolbar = (
    <>
      <Stepper
        path={path}
        itinerary={itinerary}
        frame={frame}
        isPlaying={isPlaying}
        setPlaying={setPlaying}
      />
      <Spacer />
      <Button
        icon={Spline}
        pressed={event.showsPair}
        title="Shift-click a second antenna to choose the pair (P)"
        onClick={() => event.setShowsPair(!event.showsPair)}
      >
        Pair
      </Button>
      <Button
        icon={ListChecks}
        aria-label="Choose channels"
        title="Choose channels (A)"
        pressed={Boolean(settings.options.channels ?? settings.options.excludeChannels)}
        onClick={chooseChannels}
      />
      <AnalysisControls settings={settings} channels={channels} />
      {isChoosing && (
        <ChannelsDialog channels={channels} settings={settings} onClose={() => setChoosing(false)} />
      )}
    </>
  );
  return (
    <ViewLayout toolbar={toolbar}>
      <div className={styles.screen}>
        {aside?.(frame?.header)}
        {itinerary.index === null ? (
          <Empty>{itinerary.label && 'No event passes the filter.'}</Empty>
        ) : (
          <div className={styles.panels}>
            <SkymapPanel {...sky} busy={busy} />
            <ResultPanel {...sky} onChooseChannels={chooseChannels}>
              {frame?.path === path && (
                <VerdictBar header={frame.header} verdicts={verdicts} onNote={() => setPlaying(false)} />
              )}
            </ResultPanel>
            <ZoomPanel {...sky} />
            <LayoutPanel
              {...panel}
              {...picking}
              settings={settings}
              isDirectionPicked={event.direction !== null}
            />
            {event.showsPair ? (
              <PairPanels {...sky} labels={event.labels} onLabelsChange={event.setLabels} />
            ) : (
              <>
                <WaveformsPanel
                  {...panel}
                  {...picking}
                  view={event.view}
                  onViewChange={event.setView}
                  raw={event.raw}
                  onRawChange={event.setRaw}
                />
                <SumPanel {...panel} isDedispersed={settings.options.response !== undefined} />
              </>
            )}
          </div>
        )}
      </div>
    </ViewLayout>
  );
}
