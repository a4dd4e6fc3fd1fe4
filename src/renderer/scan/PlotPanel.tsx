import { SlidersHorizontal } from 'lucide-react';
import { useMemo } from 'react';
import { columnsToCsv, toCsv } from '@/api/csv';
import { axisScale, chartOption, plotTitle } from '@/api/scan/chart';
import { COLUMN_NAMES, type ColumnName, COLUMNS, isNumeric } from '@/api/scan/columns';
import type { Filter, Query } from '@/api/scan/query';
import type { Extent, TableRow } from '@/api/scan/table';
import type { PlotData, PlotSpec, ScanSummary, ScatterData } from '@/api/scan/types';
import { useCall } from '../client';
import { baseName } from '../files';
import { Chart, type ChartOption, type Point, usePlotTheme } from '../plots';
import { Empty, Field, IconButton, Panel, Popover, Select } from '../ui';
import { brushedRange } from './query-edits';
import styles from './scan.module.css';

/** How near a click must be to a marker, as a share of the plot's height. Plots are about twice as wide. */
const REACH = 0.06;
const ASPECT = 2;

interface PlotPanelProps {
  readonly area: string;
  readonly spec: PlotSpec;
  readonly summary: ScanSummary;
  readonly query: Query;
  readonly caption: string;
  readonly zoom: boolean;
  readonly marked: TableRow | undefined;
  readonly onSpecChange: (spec: PlotSpec) => void;
  readonly onBrush: (filters: Filter[]) => void;
  readonly onPick: (row: number) => void;
}

export function PlotPanel(props: PlotPanelProps) {
  const { area, spec, summary, query, caption, zoom, marked, onBrush, onPick } = props;
  const { data, problem, busy, retry } = useCall(
    'scan.plot',
    { ...query, ...spec, zoom },
    { keepPrevious: true },
  );
  const title = plotTitle(spec);
  const option = useOption(data, marked);

  function brush(...ranges: Extent[]) {
    const columns = data ? [data.x, ...(data.y ? [data.y] : [])] : [];
    const filterOf = (name: ColumnName, at: number) => {
      const ends = ranges[at]!.map((end) => end / axisScale(name));
      return brushedRange(name, [Math.min(...ends), Math.max(...ends)]);
    };
    onBrush(columns.map(filterOf));
  }

  function pick(point: Point) {
    const row = data ? nearestRow(data, point) : undefined;
    if (row !== undefined) onPick(row);
  }

  return (
    <Panel
      {...{ area, title, problem, busy, caption }}
      onRetry={retry}
      actions={<Axes spec={spec} summary={summary} onChange={props.onSpecChange} />}
      exportName={`${baseName(query.path).replace(/\.zarr.*/, '')}-${[spec.x, spec.y].filter(Boolean).join('-')}`}
      csv={data ? () => numbersOf(data, caption) : undefined}
    >
      {option && <Chart label={`Plot of ${title}`} option={option} onBrush={brush} onPick={pick} />}
      {data === null && <Empty>No result has these values.</Empty>}
    </Panel>
  );
}

function useOption(data: PlotData | null | undefined, marked: TableRow | undefined): ChartOption | undefined {
  const theme = usePlotTheme();
  const plain = useMemo(
    () => data && chartOption(data, { kept: theme.accent, ambiguous: theme.series[1]!, rest: theme.axis }),
    [data, theme],
  );
  const place =
    data?.y && marked ? [data.x, data.y].map((name) => Number(marked[name] ?? NaN) * axisScale(name)) : [];
  const [x, y] = place;
  return useMemo(() => {
    if (!plain || x === undefined || y === undefined) return plain ?? undefined;
    const itemStyle = { color: 'transparent', borderColor: theme.highlight, borderWidth: 2, opacity: 1 };
    const ring = { type: 'scatter' as const, data: [[x, y]], symbolSize: 13, itemStyle, silent: true, z: 10 };
    return { ...plain, series: [...plain.series, ring] };
  }, [plain, x, y, theme]);
}

function nearestRow(data: PlotData, point: Point): number | undefined {
  if (data.y === null) return undefined;
  const offset = (name: ColumnName, [min, max]: Extent, from: number) => {
    const scaled = COLUMNS[name].logarithmic ? Math.log : Number;
    return (to: number) => (scaled(to) - scaled(from / axisScale(name))) / (scaled(max) - scaled(min));
  };
  const [across, up] = [offset(data.x, data.xExtent, point[0]), offset(data.y, data.yExtent, point[1])];
  const markers = markersOf(data);
  const distances = markers.map(({ x, y }) => Math.hypot(ASPECT * across(x), up(y)));
  const least = distances.reduce((a, b) => Math.min(a, b), REACH);
  return markers[distances.indexOf(least)]?.row;
}

/** Those of the selection. */
function markersOf({ kept, ambiguous }: ScatterData) {
  return [kept, ambiguous].flatMap((points) =>
    Array.from(points.rows, (row, at) => ({
      row,
      x: points.x[at]!,
      y: points.y[at]!,
      results: points.counts[at]!,
      isAmbiguous: points === ambiguous,
    })),
  );
}

function numbersOf(data: PlotData, caption: string): string {
  if (data.y !== null) {
    const rows = markersOf(data).map(({ x, y, results, isAmbiguous }) => [
      x,
      y,
      results,
      isAmbiguous ? results : 0,
    ]);
    return toCsv([data.x, data.y, 'results', 'ambiguous'], rows, [caption]);
  }
  const { x, edges, kept, ambiguous, rest } = data;
  const bins = { [`${x}From`]: edges.slice(0, -1), [`${x}To`]: edges.slice(1) };
  const results = kept.map((count, bin) => count + ambiguous[bin]!);
  return columnsToCsv({ ...bins, results, ambiguous, leftOut: rest }, [caption]);
}

function Axes({
  spec,
  summary,
  onChange,
}: Pick<PlotPanelProps, 'spec' | 'summary'> & { readonly onChange: (spec: PlotSpec) => void }) {
  const isOffered = (name: ColumnName) =>
    (summary.columns[name] ?? [spec.x, spec.y].includes(name)) && isNumeric(name);
  const choices = COLUMN_NAMES.filter(isOffered).map((name) => ({ value: name, label: COLUMNS[name].title }));
  return (
    <Popover
      label="Axes"
      width={220}
      trigger={<IconButton icon={SlidersHorizontal} label="Choose the axes" />}
    >
      <div className={styles.fields}>
        <Field label="Across">
          <Select choices={choices} value={spec.x} onChange={(x) => onChange({ ...spec, x })} />
        </Field>
        <Field label="Up">
          <Select<ColumnName | ''>
            choices={[{ value: '', label: 'Count (a histogram)' }, ...choices]}
            value={spec.y ?? ''}
            onChange={(y) => onChange({ x: spec.x, ...(y && { y }) })}
          />
        </Field>
      </div>
    </Popover>
  );
}
