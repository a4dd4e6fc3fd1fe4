import type { ReactNode } from 'react';
import type { CalibrationOverview } from '@/api/calibration/report';
import { useCall } from '../client';
import { JobBar, PanelGrid, Pending, Tabs, ViewLayout, Warnings } from '../ui';
import { useViewState } from '../workspace';
import { CorrectionsPanel } from './CorrectionsPanel';
import { LayoutPanel } from './LayoutPanel';
import { AntennasPanel, EventsPanel } from './lists';
import { NotesPanel } from './NotesPanel';
import { PointingPanels } from './PointingPanels';
import { ResidualPanels } from './ResidualPanels';
import { type Shown, useShown } from './selection';
import styles from './calibration.module.css';
import { Toolbar } from './Toolbar';
import { useExporting } from './useExporting';
import { type Refit, useRefit } from './useRefit';

interface StoredCalibrationProps {
  readonly path: string;
  readonly onRefitted: (path: string) => void;
  /** Starts the toolbar. */
  readonly leading?: ReactNode;
  /** Whether the view around it has switched it on for the events. */
  readonly isApplied?: boolean;
  /** Of the job that made it. */
  readonly jobWarnings?: readonly string[];
}

const page = (content: ReactNode) => <div className={styles.page}>{content}</div>;

function Corrections({ shown, refit }: { readonly shown: Shown; readonly refit: Refit }) {
  return (
    <PanelGrid
      columns="minmax(0, 1fr) 340px 300px"
      rows="1fr 1.1fr"
      areas={['changes antennas antennas', 'changes layout notes']}
    >
      <CorrectionsPanel shown={shown} />
      <AntennasPanel shown={shown} exclusions={refit.channels} />
      <LayoutPanel shown={shown} />
      <NotesPanel overview={shown.overview} />
    </PanelGrid>
  );
}

function Loaded({
  path,
  onRefitted,
  leading,
  isApplied = false,
  jobWarnings = [],
  overview,
}: StoredCalibrationProps & { readonly overview: CalibrationOverview }) {
  const [tab, setTab] = useViewState('calibration.tab', 'corrections');
  const shown = useShown(path, overview);
  const refit = useRefit(path, overview, onRefitted);
  const exporting = useExporting(path);
  const events = <EventsPanel shown={shown} exclusions={refit.events} />;
  return (
    <ViewLayout toolbar={<Toolbar {...{ shown, refit, leading, isApplied }} exportMenu={exporting.menu} />}>
      <JobBar job={refit.job} label="Fitting" />
      {exporting.notices}
      <Warnings warnings={[...new Set([...jobWarnings, ...overview.warnings])]} />
      <Tabs
        label="Calibration"
        value={tab}
        onChange={setTab}
        tabs={[
          {
            value: 'corrections',
            label: 'Corrections',
            content: page(<Corrections shown={shown} refit={refit} />),
          },
          { value: 'residuals', label: 'Residuals', content: page(<ResidualPanels shown={shown} />) },
          {
            value: 'pointing',
            label: 'Events and pointing',
            content: page(<PointingPanels shown={shown} list={events} />),
          },
        ]}
      />
    </ViewLayout>
  );
}

/** A calibration store: what it changed, how well it fits, and the means to fit it again. */
export function StoredCalibration(props: StoredCalibrationProps) {
  const { data, ...pending } = useCall('calibration.overview', { path: props.path });
  if (data) return <Loaded key={props.path} {...props} overview={data} />;
  return (
    <ViewLayout toolbar={props.leading}>
      <Pending {...pending} />
    </ViewLayout>
  );
}
