import { Copy, RefreshCw, ShieldCheck } from 'lucide-react';
import { useState } from 'react';
import { listed } from '@/api/words';
import type { Verdict } from '@/api/zarr/types';
import { verdictText } from '@/api/zarr/words';
import { useCall, useJob } from '../client';
import {
  Badge,
  Button,
  Divider,
  IconButton,
  JobBar,
  Notice,
  Panel,
  PanelGrid,
  Pending,
  Spacer,
  Stat,
  ViewLayout,
} from '../ui';
import { useViewState, type ViewProps } from '../workspace';
import { CopyDialog } from './CopyDialog';
import styles from './Explorer.module.css';
import { GroupPanel } from './GroupPanel';
import { AttributesPanel, MetadataPanel } from './NodePanels';
import { TreePanel } from './TreePanel';
import { groupsAbove } from './useTree';
import { ValuesPanel } from './ValuesPanel';

function VerdictNotice({ verdict, onClose }: { readonly verdict: Verdict; readonly onClose: () => void }) {
  return (
    <Notice tone={verdict.ok ? 'good' : 'danger'} action={<Button onClick={onClose}>Dismiss</Button>}>
      {verdictText(verdict)}
      {!verdict.ok && (
        <ul className={styles.findings} tabIndex={0} aria-label="Problems">
          {verdict.problems.map(({ message }, at) => (
            <li key={at}>{message}</li>
          ))}
        </ul>
      )}
    </Notice>
  );
}

export function ExplorerView({ path }: ViewProps) {
  const [revision, setRevision] = useState(Math.random);
  const [node, setNode] = useViewState('node', '');
  const [opened, setOpened] = useViewState<readonly string[]>('open', ['']);
  const [isCopying, setIsCopying] = useState(false);
  const [shown, top] = [
    { path, node, revision },
    { path, node: '', revision },
  ];
  const root = useCall('zarr.node', top, { keepPrevious: true });
  const { data: details, problem, isPrevious, retry } = useCall('zarr.node', shown, { keepPrevious: true });
  const stale = useCall('zarr.stale', root.data ? top : null).data;
  const verify = useJob('zarr.verify');
  if (!root.data) return <Pending {...root} />;

  const open = [...new Set([...opened, ...groupsAbove(node)])];
  const toggle = (group: string) =>
    setOpened(open.includes(group) ? open.filter((other) => other !== group) : [...open, group]);
  function select(next: string) {
    setOpened((now) => [...new Set([...now, ...groupsAbove(next)])]);
    setNode(next);
  }
  // While the next node loads, the panels go on showing the last one.
  const settled = details && { ...shown, node: details.summary.path };
  const toolbar = (
    <>
      <Stat label="Zarr">{root.data.format}</Stat>
      <Divider />
      <Stat label="Node">/{node}</Stat>
      {stale && stale.length > 0 && (
        <Badge
          tone="warning"
          hint={`They differ at ${listed(stale.map((at) => `/${at}`))}. The nodes' own files are shown. Run "boresight zarr consolidate".`}
        >
          Consolidated metadata are stale
        </Badge>
      )}
      <Spacer />
      <Button icon={ShieldCheck} disabled={verify.running} onClick={() => void verify.start({ path, node })}>
        Verify
      </Button>
      <Button icon={Copy} onClick={() => setIsCopying(true)}>
        Copy…
      </Button>
      <IconButton icon={RefreshCw} label="Read the store again" onClick={() => setRevision(Math.random())} />
    </>
  );
  return (
    <ViewLayout toolbar={toolbar}>
      <JobBar job={verify} label="Verifying" />
      {verify.result && <VerdictNotice verdict={verify.result} onClose={verify.reset} />}
      <PanelGrid
        columns="270px minmax(0, 1fr) 310px"
        rows="1fr 1fr"
        areas={['tree values metadata', 'tree values attributes']}
      >
        <TreePanel shown={shown} root={root.data.summary} open={open} onSelect={select} onToggle={toggle} />
        {!settled && <Panel title="Values" area="values" problem={problem} onRetry={retry} busy={!problem} />}
        {settled && (
          <div className={styles.passThrough} aria-busy={isPrevious}>
            {details.summary.kind === 'array' ? (
              <ValuesPanel key={settled.node} shown={settled} array={details.summary} details={details} />
            ) : (
              <GroupPanel key={settled.node} shown={settled} onGo={select} />
            )}
            <MetadataPanel shown={settled} details={details} />
            <AttributesPanel details={details} onGo={select} />
          </div>
        )}
      </PanelGrid>
      {isCopying && <CopyDialog shown={shown} onClose={() => setIsCopying(false)} />}
    </ViewLayout>
  );
}
