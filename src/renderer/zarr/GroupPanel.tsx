import { useState } from 'react';
import type { ArraySummary, NodeSummary } from '@/api/zarr/types';
import { shapeText } from '@/api/zarr/words';
import { useCall } from '../client';
import { type Column, count, Field, Form, Panel, Table, tableCsv, TextInput } from '../ui';
import styles from './Explorer.module.css';
import { lastName } from './useTree';
import type { Shown } from './view';

const ofArray = (text: (array: ArraySummary) => string) => (node: NodeSummary) =>
  node.kind === 'array' ? text(node) : '';

const COLUMNS: Column<NodeSummary>[] = [
  { key: 'name', title: 'Name', align: 'left', width: 130, value: ({ path }) => lastName(path) },
  {
    key: 'type',
    title: 'Type',
    align: 'left',
    width: 90,
    value: (node) => (node.kind === 'array' ? node.dtype : node.kind),
  },
  {
    key: 'dimensions',
    title: 'Dimensions',
    align: 'left',
    width: 170,
    value: ofArray(({ dimensions }) => dimensions.join(', ')),
  },
  { key: 'shape', title: 'Shape', width: 120, value: ofArray(({ shape }) => shapeText(shape)) },
  { key: 'chunks', title: 'Chunks', width: 110, value: ofArray(({ chunks }) => shapeText(chunks)) },
  {
    key: 'codecs',
    title: 'Codecs',
    align: 'left',
    width: 90,
    value: ofArray(({ codecs }) => codecs.join(', ')),
  },
];

/** What a group holds. One that cannot be listed asks for a name instead. */
export function GroupPanel({
  shown,
  onGo,
}: {
  readonly shown: Shown;
  readonly onGo: (node: string) => void;
}) {
  const { data, problem, busy, retry } = useCall('zarr.children', shown);
  const [picked, setPicked] = useState<string>();
  const [name, setName] = useState('');
  if (problem?.kind === 'unsupported') {
    return (
      <Panel title="Contents" area="values" padded>
        <div className={styles.stack}>
          <p>This server cannot list the group, so its nodes can be opened only by name.</p>
          <Form onSubmit={() => onGo([shown.node, ...name.trim().split('/')].filter(Boolean).join('/'))}>
            <Field label="Name of a node">
              <TextInput value={name} onChange={setName} width={260} />
            </Field>
          </Form>
        </div>
      </Panel>
    );
  }
  return (
    <Panel
      title="Contents"
      subtitle={data && count(data.length)}
      area="values"
      problem={problem}
      busy={busy}
      onRetry={retry}
      csv={() => tableCsv(COLUMNS, data ?? [])}
    >
      {data && (
        <Table
          label="Contents"
          columns={COLUMNS}
          rows={data}
          empty="This group holds no groups or arrays."
          isSelected={({ path }) => path === picked}
          onSelect={({ path }) => setPicked(path)}
          onActivate={({ path }) => onGo(path)}
        />
      )}
    </Panel>
  );
}
