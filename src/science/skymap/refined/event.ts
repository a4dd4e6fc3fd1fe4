import type { Antennas } from './aperture';
import type { Signals } from './whiten';

/** One event on one subarray, ready to be searched. */
export interface Heard {
  readonly antennas: Antennas;
  readonly signals: Signals;
  /** Each antenna's row in `signals`, or -1 if it is left out. */
  readonly rowOf: readonly number[];
  /** Where each antenna's record starts on the common timeline. */
  readonly starts: readonly number[];
  /** The length of the timeline. */
  readonly duration: number;
}

/** A stretch of the timeline, as a wave passes an aperture's anchor. */
export interface Span {
  readonly start: number;
  readonly length: number;
}
