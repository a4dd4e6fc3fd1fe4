import { Save } from 'lucide-react';
import { useState } from 'react';
import { isAnySolved } from '@/api/locit/rows';
import type { Solution } from '@/api/locit/types';
import { listed } from '@/api/words';
import { useCall } from '../client';
import { Button, Divider, Loading, Notice, ProblemNotice, Spacer, Stat, ViewLayout, Warnings } from '../ui';
import { useViewState } from '../workspace';
import { ExportButton } from './ExportButton';
import { type FitChoices, FitForm } from './FitForm';
import { PositionPanels } from './PositionPanels';
import { RunFacts } from './RunFacts';
import { SaveDialog } from './SaveDialog';

const MOST_REASONS = 3;

function NothingSolved({ solutions }: { readonly solutions: readonly Solution[] }) {
  if (isAnySolved(solutions)) return null;
  const reasons = [...new Set(solutions.flatMap(({ reason }) => reason ?? []))];
  const namesWith = (reason: string) =>
    listed([...new Set(solutions.filter((one) => one.reason === reason).map(({ antenna }) => antenna.name))]);
  return (
    <Notice tone="danger">
      <strong>No antenna has a solution.</strong>
      {reasons.slice(0, MOST_REASONS).map((reason) => (
        <p key={reason}>
          {namesWith(reason)}: {reason}
        </p>
      ))}
    </Notice>
  );
}

/** A gain table or a `.locit.zarr`, fitted anew at each change of an option. */
export function FitView({ path }: { readonly path: string }) {
  const [choices, setChoices] = useViewState<FitChoices>('fitOptions', {});
  const [isSaving, setSaving] = useState(false);
  const summary = useCall('locit.summary', { path });
  const fit = useCall('locit.fit', { path, ...choices, parallel: true }, { keepPrevious: true });
  const isReady = fit.data !== undefined && !fit.isPrevious && isAnySolved(fit.data.solutions);
  const toolbar = (
    <>
      {fit.data && <RunFacts positions={fit.data} />}
      {summary.data && (
        <>
          <Divider />
          <Stat label="Sources">{summary.data.sources}</Stat>
        </>
      )}
      <Spacer />
      <ExportButton path={path} positions={isReady ? fit.data : undefined} />
      <Button variant="primary" icon={Save} disabled={!isReady} onClick={() => setSaving(true)}>
        Save…
      </Button>
    </>
  );
  return (
    <ViewLayout
      toolbar={toolbar}
      sidebarWidth={208}
      sidebar={<FitForm summary={summary.data} choices={choices} onChange={setChoices} />}
    >
      <ProblemNotice problem={fit.problem} onRetry={fit.retry} />
      <Warnings warnings={fit.warnings} />
      {fit.data && <NothingSolved solutions={fit.data.solutions} />}
      {fit.data ? (
        <PositionPanels path={path} positions={fit.data} busy={fit.busy} />
      ) : (
        !fit.problem && <Loading />
      )}
      {isSaving && <SaveDialog path={path} choices={choices} onClose={() => setSaving(false)} />}
    </ViewLayout>
  );
}
