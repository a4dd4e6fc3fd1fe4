import { RefreshCw } from 'lucide-react';
import { useCall } from '../client';
import { Button, Divider, Loading, Muted, ProblemNotice, Spacer, ViewLayout, Warnings } from '../ui';
import { openDataset } from '../workspace';
import { ExportButton } from './ExportButton';
import { PositionPanels } from './PositionPanels';
import { RunFacts } from './RunFacts';
import { settingsText } from './settings';

/** A `.position.zarr`, as it was fitted. */
export function StoredView({ path }: { readonly path: string }) {
  const { data, problem, warnings, retry } = useCall('locit.open', { path }, { fresh: true });
  const refit = () =>
    data?.source &&
    void openDataset(data.source, { state: { fitOptions: { ...data.options, compat: undefined } } });
  const toolbar = data && (
    <>
      <RunFacts positions={data} />
      <Divider />
      <Muted>{settingsText(data.options)}</Muted>
      <Spacer />
      <ExportButton path={path} positions={data} />
      <Button
        icon={RefreshCw}
        disabled={!data.source}
        title={data.source ?? 'The gains that were fitted cannot be found.'}
        onClick={refit}
      >
        Fit again
      </Button>
    </>
  );
  return (
    <ViewLayout toolbar={toolbar}>
      <ProblemNotice problem={problem} onRetry={retry} />
      <Warnings warnings={warnings} />
      {data ? <PositionPanels path={path} positions={data} /> : !problem && <Loading />}
    </ViewLayout>
  );
}
