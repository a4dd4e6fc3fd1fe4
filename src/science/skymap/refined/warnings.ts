import type { Channel } from '@/api/events/types';

/** A medium this dense is firn or ice, whose index changes with depth. */
const ICE_INDEX = 1.2;
const BENDING_DEPTH_SPAN_M = 10;
/** Above this depth firn's index changes quickly, so rays bend even between antennas at one depth. */
const SHALLOW_FIRN_M = -60;

export const WARNINGS = {
  unfixed:
    'These antennas do not fix the direction: the pulse may come from anywhere along a line on the sky.',
  atEdge: 'The direction lies on the edge of the range searched, so the source is probably outside it.',
  misfit:
    'The arrival times fit this direction worse than noise explains, and the errors are widened to match. ' +
    'Check the positions and cable delays, or give --distance for a near source.',
  blurred:
    'Much of the pulse does not add up in this direction, which may be a side lobe. ' +
    'Check the channel map, cable delays and start times.',
  transmitter:
    'A modulated carrier comes from this direction, and the pulse may be only what its subtraction left. ' +
    'Remove its band with --notches to be sure.',
  lasting:
    'The signal from this direction lasts through most of the record: it may be a transmitter, not a pulse.',
  unconfirmed:
    'No more than three antennas hear the pulse in step, and any three arrivals fit some direction. ' +
    'Check the other channels, and the range searched.',
  unfocused:
    'There is a pulse, but no direction searched brings the antennas into step. ' +
    'Select channels that see the same wave, or check the channel map, delays, start times and range searched.',
  bending:
    'These antennas lie at depths between which rays bend in ice. Straight rays are assumed, ' +
    'so the direction may be off by far more than its statistical errors.',
};

export function bendingWarning(channels: readonly Channel[], refractiveIndex: number): string | null {
  const heightsM = channels.map(({ positionM }) => positionM[2]);
  const [lowestM, highestM] = [Math.min(...heightsM), Math.max(...heightsM)];
  const isInFirn = highestM > SHALLOW_FIRN_M && highestM < 0;
  return refractiveIndex >= ICE_INDEX && (highestM - lowestM > BENDING_DEPTH_SPAN_M || isInFirn)
    ? WARNINGS.bending
    : null;
}
