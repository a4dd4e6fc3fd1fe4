import { useState } from 'react';
import type { NodeSummary } from '@/api/zarr/types';
import { baseName } from '../files';
import { Panel, TextInput, Warnings } from '../ui';
import styles from './Explorer.module.css';
import { NodeTree } from './NodeTree';
import { useTree } from './useTree';
import type { Shown } from './view';

interface TreePanelProps {
  readonly shown: Shown;
  readonly root: NodeSummary;
  readonly open: readonly string[];
  readonly onSelect: (path: string) => void;
  readonly onToggle: (path: string) => void;
}

export function TreePanel({ shown: { path, node, revision }, root, open, ...handlers }: TreePanelProps) {
  const [filter, setFilter] = useState('');
  const { rows, problems } = useTree(path, revision, root, open, filter);
  return (
    <Panel title="Store" area="tree">
      <div className={styles.controls}>
        <TextInput
          label="Filter by name"
          type="search"
          placeholder="Filter by name"
          value={filter}
          onChange={setFilter}
        />
        <Warnings warnings={problems} />
      </div>
      <NodeTree rootName={baseName(path)} rows={rows} selected={node} {...handlers} />
    </Panel>
  );
}
