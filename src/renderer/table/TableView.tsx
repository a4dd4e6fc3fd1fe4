import type { ReactNode } from 'react';
import { useCall } from '../client';
import { lazyComponent, Pending, Tabs } from '../ui';
import { useViewState, type ViewProps } from '../workspace';
import { TableBrowser } from './TableBrowser';

const ExtractView = lazyComponent('ExtractView', () => import('../holography/ExtractView'));
const LocitView = lazyComponent('LocitView', () => import('../locit/LocitView'));

/** Any CASA table, beside the job that its content calls for. */
export function TableView({ path, kind }: ViewProps) {
  const { data, ...pending } = useCall('table.summary', { path }, { fresh: true });
  const [tab, setTab] = useViewState('tab', '');
  if (!data) return <Pending {...pending} />;
  const table = { value: 'table', label: 'Table', content: <TableBrowser path={path} main={data} /> };
  const job = (value: string, label: string, content: ReactNode) => ({
    value,
    label,
    content,
    keepMounted: true,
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
