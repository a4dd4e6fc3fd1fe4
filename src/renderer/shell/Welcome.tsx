import { Crosshair, File, FolderOpen, Link, MapPin, Play, SatelliteDish, Table2 } from 'lucide-react';
import { VERSION } from '@/api/version';
import { useCall } from '../client';
import { desktop } from '../client/transport';
import { baseName, folderOf } from '../files';
import iconUrl from '../icon.svg';
import { Badge, Button, Muted, Row, Section } from '../ui';
import { VIEWS } from '../views';
import { openDataset } from '../workspace';
import { actions, useShell } from './actions';
import styles from './Welcome.module.css';

const JOBS = [
  {
    icon: Crosshair,
    question: 'Where did this pulse come from?',
    from: 'An events store, or ROOT files, packets or text waveforms with a geometry table.',
  },
  {
    icon: MapPin,
    question: 'Where are my antennas really?',
    from: 'Pulser events, a CASA gain table or a .locit.zarr.',
  },
  {
    icon: SatelliteDish,
    question: 'What shape is my dish’s beam?',
    from: 'A holography MeasurementSet, a .point.zarr or a .holog.zarr.',
  },
];

function Recent() {
  const { data: recent } = useCall('files.recent', {}, { fresh: true });
  if (recent?.length === 0)
    return <Muted>Datasets that you open are listed here, and reopen as you left them.</Muted>;
  return (
    <ul className={styles.recent} aria-label="Recent datasets">
      {recent?.map(({ path, kind }) => (
        <li key={path}>
          <button type="button" title={path} onClick={() => void openDataset(path)}>
            <strong>{baseName(path)}</strong> <span>{folderOf(path)}</span> <Badge>{VIEWS[kind].title}</Badge>
          </button>
        </li>
      ))}
    </ul>
  );
}

function OpenButtons() {
  const makingExample = useShell((shell) => shell.makingExample);
  return (
    <Row>
      <Button variant="primary" icon={FolderOpen} onClick={actions['open-folder']}>
        {desktop ? 'Open folder…' : 'Open…'}
      </Button>
      {desktop && (
        <>
          <Button icon={File} onClick={actions['open-file']}>
            Open files…
          </Button>
          <Button icon={Link} onClick={actions['open-url']}>
            Open URL…
          </Button>
          <Button icon={Play} disabled={makingExample} onClick={actions['open-example']}>
            {makingExample ? 'Simulating…' : 'Try an example run'}
          </Button>
        </>
      )}
    </Row>
  );
}

export function Welcome() {
  return (
    <main className={styles.welcome}>
      <div className={styles.sheet}>
        <header className={styles.heading}>
          <img src={iconUrl} alt="" width={52} height={52} />
          <div>
            <h1>Boresight</h1>
            <Muted>Point and calibrate radio antenna arrays · version {VERSION}</Muted>
          </div>
        </header>
        <div className={styles.drop}>
          <h2>{desktop ? 'Drop a dataset anywhere on this window' : 'Open a dataset on the server'}</h2>
          <Muted>Zarr stores, CASA tables and raw recordings. An analysis never changes its input.</Muted>
          <OpenButtons />
        </div>
        <div className={styles.columns}>
          <Section title="What it answers">
            {JOBS.map(({ icon: Icon, question, from }) => (
              <div key={question} className={styles.job}>
                <Icon aria-hidden />
                <strong>{question}</strong>
                <Muted>{from}</Muted>
              </div>
            ))}
            <Row>
              <Button icon={Table2} onClick={actions['delay-table']}>
                Calibrate from a table of delays
              </Button>
            </Row>
          </Section>
          <Section title="Recent">
            <Recent />
          </Section>
        </div>
      </div>
    </main>
  );
}
