import { useMemo } from 'react';
import { listMaps, type NumberedMap } from '@/api/holography/dictionary';
import type { HologContents, PointContents } from '@/api/holography/types';
import { Empty, Facts, Notice, Panel, PanelGrid, ViewLayout } from '../ui';
import { useViewState } from '../workspace';
import { DictionaryPanels } from './DictionaryPanels';

/** The array and dictionary of a finished file, and the options that made it. */
export function ArrayTab({
  path,
  contents,
}: {
  readonly path: string;
  readonly contents: HologContents | PointContents;
}) {
  const [edited, setEdited] = useViewState<readonly NumberedMap[] | null>('holography.maps', null);
  const recorded = useMemo(() => listMaps(contents.dictionary), [contents]);
  const options = Object.entries(contents.options)
    .filter(([name, set]) => set !== null && name !== 'holog_obs_dict')
    .map(
      ([name, set]) =>
        [name.replaceAll('_', ' '), typeof set === 'string' ? set : JSON.stringify(set)] as const,
    );
  return (
    <ViewLayout>
      {edited && (
        <Notice>
          Edits do not change this file. Save the dictionary, and give it to the next extraction.
        </Notice>
      )}
      <PanelGrid columns="4fr 4fr 3fr" areas={['array dictionary options']}>
        {recorded.length > 0 ? (
          <DictionaryPanels
            path={path}
            antennas={contents.antennas}
            maps={edited ?? recorded}
            isEdited={edited !== null}
            onChange={setEdited}
          />
        ) : (
          <Panel area="array" title="Array">
            <Empty>No antenna maps in this file.</Empty>
          </Panel>
        )}
        <Panel area="options" title="Options" subtitle={contents.writtenBy} padded>
          <Facts facts={Object.fromEntries(options)} />
        </Panel>
      </PanelGrid>
    </ViewLayout>
  );
}
