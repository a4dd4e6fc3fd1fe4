import { Radar } from 'lucide-react';
import { lazy, Suspense, useMemo, useState } from 'react';
import { eventOptions, sourceOptions } from '@/api/events/selection-options';
import { pickOptions } from '@/api/options';
import { filterOptions } from '@/api/pointing/options';
import { ScanDialog } from '../scan/ScanDialog';
import { Button, Loading, Tabs } from '../ui';
import { useShortcuts, useViewState } from '../workspace';
import { EventListPanel } from './EventListPanel';
import styles from './events.module.css';
import { EventScreen } from './EventScreen';
import type { LoadedProps } from './EventsView';
import { OverviewPanel } from './OverviewPanel';
import { useEventList } from './useEventList';
import { calibrateWith, useSettings } from './useSettings';
import { useVerdicts } from './useVerdicts';

const CalibrateView = lazy(async () => ({
  default: (await import('../calibration/CalibrateView')).CalibrateView,
}));
const QualityView = lazy(async () => ({ default: (await import('../import/QualityView')).QualityView }));

/** A dataset's own view: its events, and the jobs that can be run on them. */
export function DatasetEvents({ path, summary }: LoadedProps) {
  const [tab, setTab] = useViewState('tab', 'review');
  const settings = useSettings();
  const events = useEventList(path, summary.eventCount);
  const verdicts = useVerdicts(path);
  const [isScanning, setScanning] = useState(false);
  useShortcuts('Analysis', [{ keys: ['s'], does: 'Scan the run', run: () => setScanning(true) }]);
  const jobOptions = { ...settings.applied, ...pickOptions(eventOptions, events.filter) };
  const selected = events.itinerary.label === '' ? undefined : events.order;
  const inputs = useMemo(() => [{ path, indices: selected?.slice().sort() }], [path, selected]);
  const { channels, excludeChannels, refractiveIndex } = settings.options;
  const known = pickOptions(sourceOptions, { headingOffset: 0, ...settings.options });
  const defaults = {
    channels,
    excludeChannels,
    refractiveIndex,
    ...known,
    ...pickOptions(filterOptions, settings.options),
  };
  const hasOverview = Boolean(events.list.data?.timing ?? events.list.data?.sources);

  const review = (
    <EventScreen
      path={path}
      summary={summary}
      itinerary={events.itinerary}
      settings={settings}
      verdicts={verdicts}
      aside={(header) => (
        <div className={styles.aside} data-overview={hasOverview || undefined}>
          <EventListPanel path={path} has={summary.has} events={events} verdicts={verdicts} />
          {hasOverview && <OverviewPanel events={events} header={header} />}
        </div>
      )}
    />
  );
  return (
    <Tabs
      label="Work on these events"
      value={tab}
      onChange={setTab}
      tabs={[
        { value: 'review', label: 'Review', content: review, keepMounted: true },
        {
          value: 'calibrate',
          label: 'Calibrate',
          content: (
            <Suspense fallback={<Loading />}>
              <CalibrateView
                inputs={inputs}
                defaults={defaults}
                onCalibrated={(store) => calibrateWith(settings, [store])}
              />
            </Suspense>
          ),
          keepMounted: true,
        },
        {
          value: 'quality',
          label: 'Quality',
          content: (
            <Suspense fallback={<Loading />}>
              <QualityView path={path} />
            </Suspense>
          ),
          keepMounted: true,
        },
      ]}
      actions={
        <>
          <Button
            icon={Radar}
            variant="primary"
            title="Point every event, and review the results (S)"
            onClick={() => setScanning(true)}
          >
            Scan…
          </Button>
          <ScanDialog path={path} options={jobOptions} open={isScanning} onOpenChange={setScanning} />
        </>
      }
    />
  );
}
