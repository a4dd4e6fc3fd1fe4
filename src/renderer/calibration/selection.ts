import { useMemo } from 'react';
import type { CalibrationOverview, ChannelReport, PulseReport } from '@/api/calibration/report';
import { baseName } from '../files';
import { useViewState } from '../workspace';

/** What every panel is about: one polarisation of one calibration, and what is picked in it. */
export interface Shown {
  readonly path: string;
  readonly overview: CalibrationOverview;
  readonly pol: string | null;
  readonly pols: readonly (string | null)[];
  readonly setPol: (pol: string) => void;
  readonly channels: readonly ChannelReport[];
  readonly channel: ChannelReport | undefined;
  readonly pickChannel: (label: string | null) => void;
  readonly pulse: PulseReport | undefined;
  readonly pickPulse: (label: string) => void;
  /** For a panel's exports. */
  readonly exported: (what: string) => { exportName: string; caption: string };
}

export function useShown(path: string, overview: CalibrationOverview): Shown {
  const [wantedPol, setPol] = useViewState<string | null>('calibration.pol', null);
  const [channelLabel, pickChannel] = useViewState<string | null>('calibration.channel', null);
  const [pulseLabel, pickPulse] = useViewState<string | null>('calibration.pulse', null);
  const pols = [...new Set(overview.channels.map((channel) => channel.pol))].sort();
  const fitted = overview.channels.find(({ status }) => status === 'fitted')?.pol ?? null;
  const pol = pols.includes(wantedPol) ? wantedPol : fitted;
  const channels = useMemo(() => overview.channels.filter((channel) => channel.pol === pol), [overview, pol]);
  const { pulses, options } = overview;
  const name = baseName(path).replace(/\.zarr$/i, '');
  return {
    path,
    overview,
    pol,
    pols,
    setPol,
    channels,
    channel: channels.find(({ channel }) => channel === channelLabel),
    pickChannel,
    pulse: pulses.find(({ label }) => label === pulseLabel) ?? pulses.find(({ status }) => status === 'used'),
    pickPulse,
    exported: (what) => ({
      exportName: [name, pol, what].filter(Boolean).join('-'),
      caption: [baseName(path), pol, `method ${String(options.method)}`, `fit ${String(options.fit)}`]
        .filter(Boolean)
        .join(', '),
    }),
  };
}
