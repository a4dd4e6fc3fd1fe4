import { use, useEffect, useEffectEvent, useMemo, useState } from 'react';
import type { Query, QueryOptions } from '@/api/scan/query';
import type { ScanSummary } from '@/api/scan/types';
import { call, refreshMethod, useCall } from '../client';
import { lazyComponent, Pending, Tabs } from '../ui';
import { openDataset, useViewState, type ViewProps } from '../workspace';
import { VisibleContext } from '../workspace/shortcuts';
import { Results } from './Results';
import { finishedName } from './Unfinished';

const Tour = lazyComponent('Tour', () => import('./Tour'));
const Calibrate = lazyComponent('Calibrate', () => import('./Calibrate'));

/** How often an unfinished scan is read again. */
const FOLLOW_MS = 5000;

type Tab = 'results' | 'events' | 'calibrate';

export function ScanView({ path }: ViewProps) {
  const { data, problem, retry } = useCall('scan.open', { path }, { fresh: true });
  const hasFailed = problem !== undefined;
  useEffect(() => {
    // A scan that ends while it is watched takes its final name.
    const finished = finishedName(path);
    if (!hasFailed || finished === path) return;
    call('datasets.recognise', { path }).catch(() => openDataset(finished, { replacing: path }));
  }, [hasFailed, path]);

  if (!data) return <Pending problem={problem} retry={retry} />;
  function reload() {
    retry();
    void refreshMethod('scan.verdicts');
  }
  return <Review path={path} summary={data} reload={reload} />;
}

interface ReviewProps {
  readonly path: string;
  readonly summary: ScanSummary;
  readonly reload: () => void;
}

function Review({ path, summary, reload }: ReviewProps) {
  const [tab, setTab] = useViewState<Tab>('scan.tab', 'results');
  const [options, setOptions] = useViewState<QueryOptions>('scan.query', {});
  const { revision } = summary;
  const query = useMemo<Query>(() => {
    // A search that has no words yet keeps every row.
    const where = options.where?.filter((filter) => !('words' in filter) || filter.words.length > 0);
    return { ...options, where, path, revision };
  }, [options, path, revision]);
  const [calibrated, setCalibrated] = useState<Query>({ ...query, revision: undefined });

  // Verdicts may have been given, or rows added, while the results were out of sight.
  const isShown = use(VisibleContext) && tab === 'results';
  const isUnfinished = summary.rows < summary.plannedRows;
  const follow = useEffectEvent(reload);
  useEffect(() => {
    if (!isShown) return;
    follow();
    const timer = isUnfinished ? setInterval(follow, FOLLOW_MS) : undefined;
    return () => clearInterval(timer);
  }, [isShown, isUnfinished]);

  function show(next: Tab) {
    setTab(next);
    if (next !== 'calibrate') return;
    // With the verdicts as they are now: an event that has just been judged bad must not be calibrated on.
    setCalibrated({ ...query, revision: undefined });
    void refreshMethod('scan.events');
  }

  const results = (
    <Results
      {...{ summary, query, options, reload }}
      onOptionsChange={setOptions}
      onShowEvents={() => setTab('events')}
    />
  );
  const tour = <Tour summary={summary} query={query} onLeave={() => setTab('results')} />;
  const calibrate = <Calibrate query={calibrated} options={summary.options} />;
  return (
    <Tabs
      label="Scan"
      value={tab}
      onChange={show}
      tabs={[
        { value: 'results', label: 'Results', content: results, keepMounted: true },
        { value: 'events', label: 'Events', content: tour },
        { value: 'calibrate', label: 'Calibrate', content: calibrate, keepMounted: true },
      ]}
    />
  );
}
