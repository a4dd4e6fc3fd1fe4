import { lazy, Suspense, useEffect, useEffectEvent, useMemo, useState } from 'react';
import type { Query, QueryOptions } from '@/api/scan/query';
import type { ScanSummary } from '@/api/scan/types';
import { call, useCall } from '../client';
import { Empty, Loading, ProblemNotice, Tabs } from '../ui';
import { openDataset, useViewState, type ViewProps } from '../workspace';
import { Results } from './Results';

const Tour = lazy(async () => ({ default: (await import('./Tour')).Tour }));
const Calibrate = lazy(async () => ({ default: (await import('./Calibrate')).Calibrate }));

/** How often an unfinished scan is read again. */
const FOLLOW_MS = 5000;

type Tab = 'results' | 'events' | 'calibrate';

export function ScanView({ path }: ViewProps) {
  const { data, problem, retry } = useCall('scan.open', { path }, { fresh: true });
  const hasFailed = problem !== undefined;
  useEffect(() => {
    // A scan that ends while it is watched takes its final name.
    const finished = path.replace(/\.partial[\\/]?$/, '');
    if (!hasFailed || finished === path) return;
    call('datasets.recognise', { path }).catch(() => openDataset(finished, { replacing: path }));
  }, [hasFailed, path]);

  if (data) return <Review path={path} summary={data} reload={retry} />;
  if (!problem) return <Loading />;
  return (
    <Empty>
      <ProblemNotice problem={problem} onRetry={retry} />
    </Empty>
  );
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
  const [calibrated, setCalibrated] = useState(query);

  const follow = useEffectEvent(reload);
  const isFollowing = summary.rows < summary.plannedRows && tab === 'results';
  useEffect(() => {
    const timer = isFollowing ? setInterval(follow, FOLLOW_MS) : undefined;
    return () => clearInterval(timer);
  }, [isFollowing]);

  function show(next: Tab) {
    if (next === 'results') reload();
    if (next === 'calibrate') setCalibrated(query);
    setTab(next);
  }

  const results = (
    <Results
      {...{ summary, query, options, reload }}
      onOptionsChange={setOptions}
      onShowEvents={() => show('events')}
    />
  );
  const tour = <Tour summary={summary} query={query} onLeave={() => show('results')} />;
  return (
    <Tabs
      label="Scan"
      value={tab}
      onChange={show}
      tabs={[
        { value: 'results', label: 'Results', content: results, keepMounted: true },
        { value: 'events', label: 'Events', content: <Suspense fallback={<Loading />}>{tour}</Suspense> },
        {
          value: 'calibrate',
          label: 'Calibrate',
          keepMounted: true,
          content: (
            <Suspense fallback={<Loading />}>
              <Calibrate query={calibrated} options={summary.options} />
            </Suspense>
          ),
        },
      ]}
    />
  );
}
