import { FilterX, RefreshCw, ZoomIn } from 'lucide-react';
import { useState } from 'react';
import { defaultPlots } from '@/api/scan/chart';
import { scannedOptions } from '@/api/scan/options';
import { type Filter, NONE, type Query, queryOptions, type QueryOptions } from '@/api/scan/query';
import type { PlotSpec, ScanSummary } from '@/api/scan/types';
import { describeCounts, describeResidual, flagsOf, formatCount } from '@/api/scan/words';
import { useCall } from '../client';
import { baseName } from '../files';
import { Badge, Button, Divider, Muted, PanelGrid, Spacer, Stat, ViewLayout, Warnings } from '../ui';
import { useShortcuts, useViewState } from '../workspace';
import { Filters } from './Filters';
import { PlotPanel } from './PlotPanel';
import { dependsOnVerdicts, isFiltered, withFilter } from './query-edits';
import { ResultsTable } from './ResultsTable';
import { Unfinished } from './Unfinished';
import { useCursor } from './useCursor';
import { rowRequest, useJudging } from './useJudging';
import { useSaving } from './useSaving';

const AREAS = ['p0 p0 p0 p1 p1 p1', 'p2 p2 p3 p3 p4 p4', 'table table table table table table'];

interface ResultsProps {
  readonly summary: ScanSummary;
  readonly query: Query;
  readonly options: QueryOptions;
  readonly onOptionsChange: (options: QueryOptions) => void;
  readonly onShowEvents: () => void;
  /** Reads the scan and its verdicts again. */
  readonly reload: () => void;
}

export function Results({ summary, query, options, onOptionsChange, onShowEvents, reload }: ResultsProps) {
  const [chosenPlots, setPlots] = useViewState<PlotSpec[] | null>('scan.plots', null);
  const [zoom, setZoom] = useViewState('scan.zoom', false);
  const [judgedIn, setJudgedIn] = useState<ScanSummary>();
  const isBehind = (wanted: QueryOptions) => judgedIn === summary && dependsOnVerdicts(wanted);
  const plots = chosenPlots ?? defaultPlots(summary);
  const cursor = useCursor(query);
  const request = cursor.row === null ? null : rowRequest(query.path, summary, cursor.row);
  const marked = useCall('scan.page', request, { keepPrevious: true }).data?.rows[0];
  const saving = useSaving(summary, query);

  function change(next: QueryOptions) {
    onOptionsChange(next);
    if (isBehind(next)) reload();
  }
  const clear = () => change({ sort: options.sort });
  const brush = (filters: Filter[]) =>
    change(filters.reduce((all, filter) => withFilter(all, filter.column, filter), options));

  // The selection stands still while verdicts are given, so that no row moves away under the keys.
  useJudging(query.path, summary, cursor.row, () => setJudgedIn(summary));
  useShortcuts('Scan results', [
    { keys: ['u'], does: 'Update the selection with the new verdicts', run: reload },
    { keys: ['e'], does: 'Step through these events', run: onShowEvents },
    { keys: ['z'], does: 'Zoom the plots to the selection', run: () => setZoom(!zoom) },
    { keys: ['c'], does: 'Clear the filters', run: clear },
  ]);

  const flags = [...flagsOf(scannedOptions, summary.options), ...flagsOf(queryOptions, { ...query })];
  const caption = [baseName(query.path), ...flags].join(' ');
  const toolbar = (
    <>
      <Tally summary={summary} query={query} />
      <Spacer />
      {isBehind(options) && (
        <Button icon={RefreshCw} title="Update the selection with the new verdicts (U)" onClick={reload}>
          Update
        </Button>
      )}
      <Button icon={FilterX} disabled={!isFiltered(options)} onClick={clear}>
        Clear
      </Button>
      <Button
        icon={ZoomIn}
        pressed={zoom}
        title="Fit the plots to the selection"
        onClick={() => setZoom(!zoom)}
      >
        Zoom
      </Button>
      {saving.menu}
    </>
  );
  const sidebar = <Filters summary={summary} options={options} onChange={change} />;
  return (
    <ViewLayout toolbar={toolbar} sidebar={sidebar} sidebarWidth={208}>
      {summary.rows < summary.plannedRows && <Unfinished path={query.path} summary={summary} />}
      <Warnings warnings={summary.warnings} />
      {saving.notices}
      <PanelGrid rows="minmax(190px, 9fr) minmax(140px, 6fr) minmax(150px, 9fr)" areas={AREAS}>
        {plots.map((spec, at) => (
          <PlotPanel
            key={at}
            area={`p${at}`}
            {...{ spec, summary, query, caption, zoom, marked }}
            onSpecChange={(next) => setPlots(plots.map((old, place) => (place === at ? next : old)))}
            onBrush={brush}
            onPick={cursor.mark}
          />
        ))}
        <ResultsTable
          {...{ summary, query, cursor }}
          onSort={(sort) => change({ ...options, sort })}
          onActivate={onShowEvents}
        />
      </PanelGrid>
    </ViewLayout>
  );
}

function Tally({ summary, query }: Pick<ResultsProps, 'summary' | 'query'>) {
  const { data, isPrevious } = useCall('scan.statistics', query, { keepPrevious: true });
  const where = [...(query.where ?? []), { column: 'warnings' as const, words: [NONE] }];
  const unwarned = useCall(
    'scan.page',
    summary.columns.warnings ? { ...query, where, first: 0, count: 0 } : null,
  );
  if (!data) return null;
  const total = Object.values(data.counts).reduce((sum, count) => sum + count);
  const warned = isPrevious ? 0 : total - (unwarned.data?.total ?? total);
  return (
    <>
      <Stat label="Selected">{`${formatCount(total)} of ${formatCount(summary.rows)}`}</Stat>
      <Muted>{describeCounts(data.counts)}</Muted>
      {warned > 0 && <Badge tone="warning">{formatCount(warned)} with a warning</Badge>}
      {data.residual && (
        <>
          <Divider />
          <Stat label="Residual">{describeResidual(data.residual)}</Stat>
        </>
      )}
    </>
  );
}
