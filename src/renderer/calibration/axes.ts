import type { Axis, BeforeAfter } from '@/api/calibration/types';
import type { PlotTheme } from '../plots';

export const SYMBOLS: Readonly<Record<Axis, string>> = { rho: 'ρ', phi: 'φ', z: 'z', delay: 'delay' };

export const MOMENTS = ['before', 'after'] as const;
export type Moment = (typeof MOMENTS)[number];
export const MOMENT_NAMES: BeforeAfter<string> = { before: 'Before', after: 'After' };

/** The survey is grey and the calibration blue, in every panel. */
export const colourOf = (theme: PlotTheme, moment: Moment): string =>
  moment === 'before' ? theme.muted : theme.accent;
