import { Radical } from 'lucide-react';
import { useCallback, useMemo } from 'react';
import { toCsv } from '@/api/csv';
import type { Solution } from '@/api/locit/types';
import { Chart, usePlotTheme } from '../plots';
import { Empty, IconButton, Panel, Segmented, type Size } from '../ui';
import { useViewState } from '../workspace';
import { arrayOption, type Component, type MapPoint, mapPoints } from './array-map';

interface ArrayPanelProps {
  readonly solutions: readonly Solution[];
  readonly selected: Solution;
  readonly onSelect: (solution: Solution) => void;
  readonly exportName: string;
  readonly caption: string;
}

const COMPONENTS = [
  { value: 'horizontal', label: 'E, N', hint: 'Arrows show the corrections to the east and north.' },
  { value: 'vertical', label: 'Up', hint: 'Arrows show the corrections in height.' },
] as const;

function correctionsCsv(points: readonly MapPoint[], caption: string): string {
  const rows = points.map(({ solution, correctionMm }) => [
    solution.antenna.name,
    ...(correctionMm ?? [null, null, null]),
    solution.fit?.doubtful,
  ]);
  return toCsv(['antenna', 'east_mm', 'north_mm', 'up_mm', 'doubtful'], rows, [caption]);
}

export function ArrayPanel({ solutions, selected, onSelect, ...naming }: ArrayPanelProps) {
  const theme = usePlotTheme();
  const [component, setComponent] = useViewState<Component>('arrows', 'horizontal');
  const [spread, setSpread] = useViewState('spread', true);
  const { ddi } = selected;
  const map = useMemo(
    () =>
      mapPoints(
        solutions.filter((solution) => solution.ddi === ddi),
        spread,
      ),
    [solutions, ddi, spread],
  );
  const option = useCallback(
    (size: Size) => arrayOption({ ...map, component, selected }, size, theme),
    [map, component, selected, theme],
  );
  const actions = (
    <>
      <Segmented label="Arrows" choices={COMPONENTS} value={component} onChange={setComponent} />
      <IconButton
        icon={Radical}
        label="Spread out the centre"
        pressed={spread}
        onClick={() => setSpread(!spread)}
      />
    </>
  );
  return (
    <Panel
      area="array"
      title="Corrections"
      actions={actions}
      csv={() => correctionsCsv(map.points, naming.caption)}
      {...naming}
    >
      {map.points.length > 0 ? (
        <Chart
          key={map.unit}
          label="The array, with correction arrows"
          option={option}
          onClick={({ dataIndex }) => onSelect(map.points[dataIndex]!.solution)}
        />
      ) : (
        <Empty>No antenna has a position on the ground.</Empty>
      )}
    </Panel>
  );
}
