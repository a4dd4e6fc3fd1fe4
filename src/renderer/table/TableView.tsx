import { lazy, Suspense } from 'react';
import { useCall } from '../client';
import { Empty, Loading, ProblemNotice, Tabs } from '../ui';
import { useViewState, type ViewProps } from '../workspace';
import { TableBrowser } from './TableBrowser';

const LocitView = lazy(async () => ({ default: (await import('../locit/LocitView')).LocitView }));

/** Any CASA table, beside the job that its content calls for. */
export function TableView({ path, kind }: ViewProps) {
  const { data, problem, retry } = useCall('table.summary', { path }, { fresh: true });
  const [tab, setTab] = useViewState('tab', '');
  if (problem) {
    return (
      <Empty>
        <ProblemNotice problem={problem} onRetry={retry} />
      </Empty>
    );
  }
  if (!data) return <Loading />;
  const table = { value: 'table', label: 'Table', content: <TableBrowser path={path} main={data} /> };
  if (data.content !== 'gains') return table.content;
  const positions = {
    value: 'positions',
    label: 'Antenna positions',
    keepMounted: true,
    content: (
      <Suspense fallback={<Loading />}>
        <LocitView path={path} kind={kind} />
      </Suspense>
    ),
  };
  return <Tabs label="Views of the table" value={tab} onChange={setTab} tabs={[positions, table]} />;
}
