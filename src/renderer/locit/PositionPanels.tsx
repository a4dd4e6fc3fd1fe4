import { useCallback } from 'react';
import { solutionsCsv } from '@/api/locit/exports/csv';
import { labelOf } from '@/api/locit/rows';
import type { Positions, Solution } from '@/api/locit/types';
import { baseName } from '../files';
import { Panel, PanelGrid } from '../ui';
import { useViewState } from '../workspace';
import { neighbourOf, useStepKeys } from '../workspace/step-keys';
import { AntennaPanels } from './AntennaPanels';
import { ArrayPanel } from './ArrayPanel';
import { methodText, settingsText } from './settings';
import { SolutionTable } from './SolutionTable';

interface PositionPanelsProps {
  readonly path: string;
  readonly positions: Positions;
  readonly busy?: boolean;
}

const keyOf = ({ antenna, ddi }: Solution) => ({ name: antenna.name, ddi });

/** The antenna stays selected when the windows are combined otherwise. */
function useSelection(solutions: readonly Solution[]) {
  const [key, setKey] = useViewState<ReturnType<typeof keyOf> | null>('solution', null);
  const ofAntenna = solutions.filter(({ antenna }) => antenna.name === key?.name);
  const selected =
    ofAntenna.find(({ ddi }) => ddi === key?.ddi) ??
    ofAntenna[0] ??
    solutions.find(({ antenna, fit }) => fit && !antenna.reference) ??
    solutions[0];
  const select = useCallback((solution: Solution) => setKey(keyOf(solution)), [setKey]);
  useStepKeys('Antennas', 'antenna', (by) => selected && select(neighbourOf(solutions, selected, by)!));
  return [selected, select] as const;
}

export function PositionPanels({ path, positions, busy }: PositionPanelsProps) {
  const { solutions, options } = positions;
  const [selected, select] = useSelection(solutions);
  if (!selected) return null;
  const name = baseName(path);
  const caption = `${name}: ${methodText(options)}, ${settingsText(options)}`;
  return (
    <PanelGrid columns="minmax(300px, 3fr) 7fr" rows="1fr 1fr" areas={['array solutions', 'sky delays']}>
      <ArrayPanel
        solutions={solutions}
        selected={selected}
        onSelect={select}
        exportName={`${name}-corrections`}
        caption={caption}
      />
      <Panel
        area="solutions"
        title="Solutions"
        subtitle={`ITRF corrections relative to ${positions.referenceAntenna}, ± 1σ`}
        busy={busy}
        exportName={`${name}-positions`}
        csv={() => solutionsCsv(positions)}
      >
        <SolutionTable positions={positions} selected={selected} onSelect={select} />
      </Panel>
      <AntennaPanels
        solution={selected}
        exportName={`${name}-${labelOf(selected)}`}
        caption={`${labelOf(selected)} of ${caption}`}
      />
    </PanelGrid>
  );
}
