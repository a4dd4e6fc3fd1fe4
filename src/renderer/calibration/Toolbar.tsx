import { Radar, RotateCw, Settings2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { fitOptions } from '@/api/calibration/options';
import type { BeforeAfter } from '@/api/calibration/types';
import { calibratedView } from '../events/useSettings';
import {
  Badge,
  Button,
  count,
  Divider,
  Form,
  IconButton,
  OptionsForm,
  Popover,
  Segmented,
  significant,
  Spacer,
  Stat,
} from '../ui';
import { openDataset, useShortcuts } from '../workspace';
import { FitAxes } from './FitAxes';
import type { Shown } from './selection';
import type { Refit } from './useRefit';

const arrow = ({ before, after }: BeforeAfter, unit: string) =>
  `${significant(before, 2)}${unit} → ${significant(after, 2)}${unit}`;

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

interface ToolbarProps {
  readonly shown: Shown;
  readonly refit: Refit;
  readonly leading: ReactNode;
  readonly exportMenu: ReactNode;
  readonly isApplied: boolean;
}

export function Toolbar({ shown, refit, leading, exportMenu, isApplied }: ToolbarProps) {
  const { path, pols, pol, overview } = shown;
  const events = overview.sources[overview.pulses[0]?.input ?? -1];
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
      <Popover label="Fit options" width={350} trigger={<IconButton icon={Settings2} label="Fit options" />}>
        <Form onSubmit={refit.run}>
          <FitAxes
            fit={refit.options.fit}
            method={refit.method}
            onChange={(fit) => refit.setOptions({ ...refit.options, fit })}
          />
          <OptionsForm
            options={{
              ...fitOptions,
              refractiveIndex: { ...fitOptions.refractiveIndex, otherwise: String(overview.refractiveIndex) },
            }}
            only={['fix', 'prior', 'refractiveIndex', 'robust']}
            values={refit.options}
            onChange={refit.setOptions}
          />
          <Button type="submit" variant="primary" disabled={refit.job.running}>
            Fit with these
          </Button>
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
      {events !== undefined && !isApplied && (
        <Button
          icon={Radar}
          title="Open the events with this calibration switched on"
          onClick={() => void openDataset(events, { state: calibratedView(path) })}
        >
          Apply
        </Button>
      )}
      {exportMenu}
    </>
  );
}
