import { Radar } from 'lucide-react';
import { useMemo, useState } from 'react';
import { eventOptions } from '@/api/events/selection-options';
import { pickOptions } from '@/api/options';
import { ScanDialog } from '../scan/ScanDialog';
import { Button, lazyComponent, Tabs } from '../ui';
import { useShortcuts, useViewState } from '../workspace';
import { EventListPanel } from './EventListPanel';
import styles from './events.module.css';
import { EventScreen } from './EventScreen';
import type { LoadedProps } from './EventsView';
import { OverviewPanel } from './OverviewPanel';
import { useEventList } from './useEventList';
import { useSettings } from './useSettings';
import { useVerdicts } from './useVerdicts';

const CalibrateView = lazyComponent('CalibrateView', () => import('../calibration/CalibrateView'));
const QualityView = lazyComponent('QualityView', () => import('../import/QualityView'));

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
  const hasOverview = Boolean(events.list.data?.timing ?? events.list.data?.sources);

  function show(next: string) {
    setTab(next);
    // The list stands still while verdicts are given, but an event just judged bad must not be calibrated on.
    if (next === 'calibrate' && events.filter.verdict !== undefined) events.list.retry();
  }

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
  const calibrate = (
    <CalibrateView
      inputs={inputs}
      isStale={events.list.busy || !events.list.data}
      reviewedWith={{ ...settings.options, pol: undefined }}
      onCalibrated={(store) => settings.calibrateWith([store])}
    />
  );
  return (
    <Tabs
      label="Work on these events"
      value={tab}
      onChange={show}
      tabs={[
        { value: 'review', label: 'Review', content: review, keepMounted: true },
        { value: 'calibrate', label: 'Calibrate', content: calibrate, keepMounted: true },
        { value: 'quality', label: 'Quality', content: <QualityView path={path} />, keepMounted: true },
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
