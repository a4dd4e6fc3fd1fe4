import type { NodeDetails, StorageFacts } from '@/api/zarr/types';
import { byteSize, shapeText } from '@/api/zarr/words';
import { useCall } from '../client';
import { count, Facts, Panel, Section } from '../ui';
import { Attributes } from './Attributes';
import styles from './Explorer.module.css';
import type { Shown } from './view';

function storageFacts({ bytes, storedBytes, chunks, chunksPresent }: StorageFacts, isSharded: boolean) {
  return {
    Size: bytes === null ? null : byteSize(bytes),
    Stored: `${byteSize(storedBytes)} in ${count(chunksPresent)} of ${count(chunks)} ${isSharded ? 'shards' : 'chunks'}`,
  };
}

export function MetadataPanel({ shown, details }: { readonly shown: Shown; readonly details: NodeDetails }) {
  const { summary, format, fillValue, metadata, canList } = details;
  const array = summary.kind === 'array' ? summary : undefined;
  const storage = useCall('zarr.storage', array && canList ? shown : null).data;
  const axes = useCall('zarr.axes', array ? shown : null).data;
  const facts = array && {
    Type: array.dtype,
    Shape: shapeText(array.shape),
    Chunks: shapeText(array.chunks),
    Shards: array.shards && shapeText(array.shards),
    Codecs: array.codecs.join(', ') || 'none',
    'Fill value': fillValue,
    ...(storage && storageFacts(storage, array.shards !== null)),
  };
  return (
    <Panel title="Metadata" area="metadata" padded>
      <div className={styles.stack}>
        <Facts facts={{ Node: `${array ? 'Array' : 'Group'}, Zarr ${format}`, ...facts }} />
        {axes && axes.length > 0 && (
          <ul className={styles.axes} aria-label="Axes">
            {axes.map((axis, at) => (
              <li key={at}>{axis.summary}</li>
            ))}
          </ul>
        )}
        <Section title="As stored" folded>
          <pre className={styles.json}>{metadata}</pre>
        </Section>
      </div>
    </Panel>
  );
}

export function AttributesPanel({
  details: { attributes, refs, summary },
  onGo,
}: {
  readonly details: NodeDetails;
  readonly onGo: (node: string) => void;
}) {
  return (
    <Panel title="Attributes" area="attributes" padded>
      <Attributes key={summary.path} value={attributes} refs={refs} onGo={onGo} />
    </Panel>
  );
}
