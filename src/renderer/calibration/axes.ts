import type { ChannelReport } from '@/api/calibration/report';
import { AXES, type Axis, type BeforeAfter } from '@/api/calibration/types';
import type { PlotTheme } from '../plots';

export const SYMBOLS: Readonly<Record<Axis, string>> = { rho: 'ρ', phi: 'φ', z: 'z', delay: 'delay' };

/** An axis that was not fitted has no change to show, which is not a change of zero. */
export const fittedAxes = (channels: readonly ChannelReport[]): Axis[] =>
  AXES.filter((axis) =>
    channels.some(({ changeError, undetermined }) => changeError[axis] >= 0 || undetermined.includes(axis)),
  );

export const MOMENTS = ['before', 'after'] as const;
export type Moment = (typeof MOMENTS)[number];
export const MOMENT_NAMES: BeforeAfter<string> = { before: 'Before', after: 'After' };

/** The survey is grey and the calibration blue, in every panel. */
export const colourOf = (theme: PlotTheme, moment: Moment): string =>
  moment === 'before' ? theme.muted : theme.accent;
