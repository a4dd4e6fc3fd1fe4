import { lazy, type ReactNode, Suspense } from 'react';
import { useCall } from '../client';
import { Empty, Loading, ProblemNotice, Tabs } from '../ui';
import { useViewState, type ViewProps } from '../workspace';
import { TableBrowser } from './TableBrowser';

const ExtractView = lazy(async () => ({ default: (await import('../holography/ExtractView')).ExtractView }));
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
  const job = (value: string, label: string, view: ReactNode) => ({
    value,
    label,
    keepMounted: true,
    content: <Suspense fallback={<Loading />}>{view}</Suspense>,
  });
  const positions = job('positions', 'Antenna positions', <LocitView path={path} kind={kind} />);
  const holography = job('holography', 'Holography', <ExtractView path={path} />);
  if (data.content !== 'gains' && data.content !== 'measurement-set') return table.content;
  const others = data.isHolography ? [holography, table] : [table, holography];
  return (
    <Tabs
      label="Views of the table"
      value={tab}
      onChange={setTab}
      tabs={data.content === 'gains' ? [positions, table] : others}
    />
  );
}
