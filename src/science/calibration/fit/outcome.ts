import type { Axis, PerAxis } from '@/api/calibration/types';
import type { Vector } from '@/api/events/types';
import type { Cluster } from './gauge';
import type { HeldOut } from './held-out';
import type { Layout } from './model';
import type { Weighting } from './normal-equations';
import type { Scatter } from './scatter';

export interface FitOptions {
  readonly method: 'refined' | 'plain';
  readonly axes: readonly Axis[];
  /** Channels that keep their surveyed values, and so set the origin. */
  readonly fixed: ReadonlySet<number>;
  readonly robust: boolean;
  /** The survey's accuracy in metres. The default is learnt, and leaves what is well measured alone. */
  readonly priorM: number | 'none' | 'default';
}

export interface Uncertainty {
  readonly errors: PerAxis;
  readonly positionErrorM: Vector;
  readonly undetermined: readonly Axis[];
}

export const NOT_FITTED: Uncertainty = {
  errors: { rho: NaN, phi: NaN, z: NaN, delay: NaN },
  positionErrorM: [NaN, NaN, NaN],
  undetermined: [],
};

/** What either method makes of one problem. */
export interface Outcome {
  readonly layout: Layout;
  readonly weighting: Weighting;
  /** Per channel. */
  readonly uncertainties: readonly Uncertainty[];
  readonly clusters: readonly Cluster[];
  readonly scatter: Scatter;
  readonly heldOut: HeldOut;
  /** The timings show that something which was held is wrong. */
  readonly doubtsHeld: boolean;
  /** How far off the timings put sources that were stated as directions, if they show them to be near. */
  readonly apparentDistanceM: number | null;
  readonly wrongSources: ReadonlySet<number>;
  readonly inconsistent: ReadonlySet<number>;
}
