import { FolderOpen } from 'lucide-react';
import { useMemo, useState } from 'react';
import { z } from 'zod';
import { optionShape } from '@/api/options';
import type { PointingResult } from '@/api/pointing/types';
import { formatEventId } from '@/api/events/selection-options';
import { flagsOf } from '@/api/scan/words';
import { analysisOptions } from '@/api/pointing/methods';
import { useCall } from '../client';
import { ResultCard } from '../events/ResultCard';
import { resultMarks } from '../events/sky-marks';
import { skyCsv, SkymapPlot } from '../events/SkyPlot';
import { absenceOf, doubtOf } from '../events/standing';
import { baseName } from '../files';
import {
  Badge,
  Button,
  type Column,
  count,
  Empty,
  Facts,
  fixed,
  Panel,
  PanelGrid,
  Spacer,
  Stat,
  Table,
  tableCsv,
  ViewLayout,
} from '../ui';
import { openDataset, useViewState, type ViewProps } from '../workspace';
import { useStepKeys } from '../workspace/step-keys';

const NO_RESULTS: readonly PointingResult[] = [];

const standingOf = (result: PointingResult) =>
  result.phi === null ? absenceOf(result).toLowerCase() : (doubtOf(result) ?? '');

function angleColumn(key: 'phi' | 'theta', title: string): Column<PointingResult> {
  return { key, title, unit: '°', width: 58, value: (row) => row[key], cell: (row) => fixed(row[key], 2) };
}

const COLUMNS: Column<PointingResult>[] = [
  { key: 'run', title: 'Run', width: 46, value: ({ run }) => run, whole: ({ run }) => String(run ?? '') },
  {
    key: 'event',
    title: 'Event',
    width: 72,
    value: ({ event }) => event,
    whole: ({ event }) => String(event),
  },
  { key: 'pol', title: 'Pol', width: 38, align: 'left', value: ({ pol }) => pol },
  angleColumn('phi', 'φ'),
  angleColumn('theta', 'θ'),
  {
    key: 'status',
    title: 'Status',
    width: 92,
    align: 'left',
    value: standingOf,
    cell: (result) =>
      doubtOf(result) ? <Badge tone="warning">{standingOf(result)}</Badge> : standingOf(result),
  },
];

function settingsOf(stored: Readonly<Record<string, unknown>>): string {
  const { method, ...rest } = z.object(optionShape(analysisOptions)).safeParse(stored).data ?? {};
  return method ? [`${method} method`, ...flagsOf(analysisOptions, rest)].join(' ') : 'options not known';
}

/** A store of skymaps, as `boresight skymap --out` writes it. */
export function SkymapView({ path }: ViewProps) {
  const stored = useCall('pointing.stored', { path });
  const results = stored.data?.results ?? NO_RESULTS;
  const [wanted, setIndex] = useViewState('map', 0);
  const index = Math.min(wanted, results.length - 1);
  const reply = useCall('pointing.storedMap', index < 0 ? null : { path, index }, { keepPrevious: true });
  // The words wait for the map that they describe.
  const [shownIndex, setShownIndex] = useState(index);
  if (!reply.isPrevious && shownIndex !== index) setShownIndex(index);
  const [result, map] = [results[shownIndex], reply.data];
  const marks = useMemo(() => (result ? resultMarks(result) : []), [result]);

  useStepKeys('Skymaps', 'map', (by) => setIndex(Math.max(0, Math.min(index + by, results.length - 1))));

  const source = stored.data?.sources[0];
  const settings = settingsOf(stored.data?.options ?? {});
  const id = result ? [formatEventId(result), result.pol ?? []].flat().join(' ') : '';
  const caption = `${baseName(path)}, event ${id}. ${settings}`;
  const toolbar = result && (
    <>
      <Stat label="Map">{`${count(shownIndex + 1)} of ${count(results.length)}`}</Stat>
      <Stat label="Event">{id}</Stat>
      <Spacer />
      {source !== undefined && (
        <Button
          icon={FolderOpen}
          title={source}
          onClick={() =>
            void openDataset(source, {
              state: { tab: 'review', place: { index: result.index, isVisit: true } },
            })
          }
        >
          Open the event
        </Button>
      )}
    </>
  );
  return (
    <ViewLayout toolbar={toolbar}>
      <PanelGrid columns="420px 1fr 1fr" rows="2.2fr 1fr" areas={['list map map', 'list result options']}>
        <Panel area="list" title="Maps" csv={() => tableCsv(COLUMNS, results, [path])}>
          <Table
            label="Maps"
            columns={COLUMNS}
            rows={results}
            isSelected={(row) => row === results[index]}
            onSelect={(row) => setIndex(results.indexOf(row))}
          />
        </Panel>
        <Panel
          area="map"
          title="Skymap"
          problem={stored.problem ?? reply.problem}
          onRetry={stored.problem ? stored.retry : reply.retry}
          busy={stored.busy || reply.busy}
          exportName={`skymap-${id.replace(/[/ ]/g, '-')}`}
          caption={caption}
          csv={map ? () => skyCsv(map, 'correlation', [caption]) : undefined}
        >
          {map && <SkymapPlot map={map} marks={marks} />}
          {map === null && <Empty title="No map">{result?.problem}</Empty>}
        </Panel>
        <Panel area="result" title="Result">
          {result && <ResultCard results={[result]} />}
        </Panel>
        <Panel area="options" title="Made with" padded>
          <Facts facts={{ Events: source, Options: settings }} />
        </Panel>
      </PanelGrid>
    </ViewLayout>
  );
}
