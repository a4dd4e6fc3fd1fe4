import { Download, Radar, RotateCw, Settings2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { fitOptions } from '@/api/calibration/options';
import type { BeforeAfter } from '@/api/calibration/types';
import { counted } from '@/api/words';
import { call } from '../client';
import { chooseOutput } from '../files';
import {
  Badge,
  Button,
  count,
  Divider,
  Form,
  IconButton,
  Menu,
  OptionsForm,
  Popover,
  Segmented,
  significant,
  Spacer,
  Stat,
} from '../ui';
import { notify, openDataset, reportProblem, useShortcuts } from '../workspace';
import { tableBeside } from './outputs';
import type { Shown } from './selection';
import type { Refit } from './useRefit';

const arrow = ({ before, after }: BeforeAfter, unit: string) =>
  `${significant(before, 2)}${unit} → ${significant(after, 2)}${unit}`;

async function exportTable(path: string, table: 'geometry' | 'delays'): Promise<void> {
  const out = await chooseOutput(`Export the ${table}`, tableBeside(path, table));
  if (out === undefined) return;
  // The dialog has already asked before replacing a file.
  const { rows } = await call('calibration.export', { path, table, out, overwrite: true });
  notify(`Wrote ${counted(rows, 'row')} to ${out}`);
}

function Figures({ shown: { overview, pol, channels } }: { readonly shown: Shown }) {
  const fits = overview.fits.filter(({ name }) => pol === null || name === pol || name.startsWith(`${pol} `));
  const fit = fits.sort((a, b) => b.timings - a.timings)[0];
  if (!fit) return <Badge tone="warning">Not calibrated</Badge>;
  const calibrated = fits.reduce((total, own) => total + own.channels, 0);
  return (
    <>
      <Stat label="Channels">{`${calibrated} of ${channels.length}`}</Stat>
      <Stat label="Events">{`${count(fit.pulses)} of ${count(overview.events.selected)}`}</Stat>
      <Stat label="Residual per channel">{arrow(fit.residualNs, ' ns')}</Stat>
      <Stat label="Held-out pointing">{arrow(fit.pointingErrorDeg, '°')}</Stat>
    </>
  );
}

export function Toolbar({
  shown,
  refit,
  leading,
}: {
  readonly shown: Shown;
  readonly refit: Refit;
  readonly leading: ReactNode;
}) {
  const { path, pols, pol, overview } = shown;
  const events = overview.sources[overview.pulses[0]?.input ?? -1];
  const exporting = (table: 'geometry' | 'delays') => () =>
    void exportTable(path, table).catch(reportProblem);
  const canRefit = refit.isChanged && !refit.job.running;
  useShortcuts('Calibration', [{ keys: ['r'], does: 'Fit again', run: () => canRefit && refit.run() }]);
  return (
    <>
      {leading}
      {pols.length > 1 && (
        <Segmented
          label="Polarisation"
          choices={pols.filter((name) => name !== null)}
          value={pol ?? ''}
          onChange={shown.setPol}
        />
      )}
      <Figures shown={shown} />
      <Spacer />
      <Popover label="Fit options" trigger={<IconButton icon={Settings2} label="Fit options" />}>
        <Form onSubmit={refit.run}>
          <OptionsForm
            options={fitOptions}
            only={['fit', 'fix', 'prior', 'refractiveIndex', 'robust']}
            values={refit.options}
            onChange={refit.setOptions}
          />
        </Form>
      </Popover>
      <Button
        icon={RotateCw}
        variant={canRefit ? 'primary' : 'plain'}
        disabled={!canRefit}
        title="Untick antennas or events, or change the fit options, and fit the same timings into a new store (R)"
        onClick={refit.run}
      >
        Fit again
      </Button>
      <Divider />
      {events !== undefined && !leading && (
        <Button
          icon={Radar}
          title="Open the events with this calibration switched on"
          onClick={() =>
            void openDataset(events, { state: { options: { calibration: [path] }, calibrated: true } })
          }
        >
          Apply
        </Button>
      )}
      <Menu
        trigger={<Button icon={Download}>Export</Button>}
        items={[
          { label: 'Geometry as CSV', run: exporting('geometry') },
          { label: 'Measured and expected delays as CSV', run: exporting('delays') },
        ]}
      />
    </>
  );
}
