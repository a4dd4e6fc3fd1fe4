import { type ChannelVerdict, FAULTS, type Measurement, type TimingVerdict } from '@/api/calibration/types';
import type { Outcome } from './fit/outcome';
import { channelsOf, type Problem, pulseCounts } from './fit/problem';
import { residualsOf } from './fit/residuals';

/** Per channel, how many timings it has a part in. */
export function timingCounts({ channels, timings }: Measurement): Int32Array {
  const counts = new Int32Array(channels.length);
  timings.channel.forEach((channel, row) => {
    counts[channel]!++;
    if (timings.reference[row]! >= 0) counts[timings.reference[row]!]!++;
  });
  return counts;
}

/** Why a channel that is in no fit is not: its commonest fault, if that is commoner than a timing. */
export function absenceOf({ faults }: Measurement, channel: number, timings: number): ChannelVerdict {
  const own = faults.subarray(channel * FAULTS.length, (channel + 1) * FAULTS.length);
  const most = Math.max(...own);
  if (most > timings) return FAULTS[own.indexOf(most)]!;
  return timings > 0 ? 'too-few-pulses' : 'unused';
}

/** A residual this near to a whole number of periods, as a share of one, is a cycle slip. */
const SLIP_TOLERANCE = 0.2;
const MOST_SLIPPED_CYCLES = 3;

function isCycleSlip(cycles: number): boolean {
  const whole = Math.round(Math.abs(cycles));
  return whole >= 1 && whole <= MOST_SLIPPED_CYCLES && Math.abs(Math.abs(cycles) - whole) < SLIP_TOLERANCE;
}

/** Per row of the problem. */
export function timingVerdictsOf(
  { timings }: Measurement,
  problem: Problem,
  outcome: Outcome,
): TimingVerdict[] {
  const { weights } = outcome.weighting;
  const residuals = residualsOf(problem, outcome.layout, outcome.weighting);
  const counts = pulseCounts(problem, weights);
  return Array.from(problem.origin, (origin, row) => {
    if (weights[row]! > 0) return 'used';
    if (outcome.wrongSources.has(timings.pulse[origin]!)) return 'event-rejected';
    if (channelsOf(problem, row).some((channel) => counts[channel] === 0)) return 'channel-left-out';
    return isCycleSlip(residuals[row]! / timings.periodNs[origin]!) ? 'cycle-slip' : 'outlier';
  });
}
