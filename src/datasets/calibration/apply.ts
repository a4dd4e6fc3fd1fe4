import { isCalibrated } from '@/api/calibration/types';
import type { Instrument } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { labelKey } from '@/formats/table';
import { openCalibration } from './read';
import { placementDifference } from './same-array';

/** `surveyed` is what the calibration is checked against; `current` may hold earlier calibrations. */
async function applyOne(
  location: string,
  surveyed: Instrument,
  current: Instrument,
  store: string,
): Promise<Instrument> {
  const calibration = await openCalibration(store);
  const { survey, solutions } = await calibration.channels();
  const refuse = (why: string) =>
    new ProblemError(
      'invalid',
      `${store} was made for another array or another survey than ${location}: ${why}. Use a calibration made from this geometry.`,
    );

  const exact = new Map(survey.map(({ label }, at) => [label, at]));
  const loose = new Map(survey.map(({ label }, at) => [labelKey(label), at]));
  const matches = surveyed.channels.map(({ label }) => exact.get(label) ?? loose.get(labelKey(label)));
  if (!matches.some((at) => at !== undefined && isCalibrated(solutions[at]!))) {
    throw refuse('it has none of the channels that were calibrated');
  }
  const channels = current.channels.map((channel, index) => {
    const at = matches[index];
    if (at === undefined) return channel;
    const [own, solution] = [surveyed.channels[index]!, solutions[at]!];
    // A store that was imported with the calibrated geometry is the same array too.
    const difference = placementDifference(own, solution) && placementDifference(own, survey[at]!);
    if (difference) throw refuse(`channel ${channel.label} ${difference} in the two`);
    return isCalibrated(solution)
      ? { ...channel, positionM: solution.positionM, delayNs: solution.delayNs }
      : channel;
  });
  return { ...current, channels, refractiveIndex: calibration.refractiveIndex };
}

/**
 * The instrument of the events at `location`, with the calibrated phase centres and delays and the
 * refractive index that they were fitted with. Where two stores calibrate one channel, the later holds.
 */
export async function applyCalibrations(
  location: string,
  instrument: Instrument,
  stores: readonly string[],
): Promise<Instrument> {
  let current = instrument;
  for (const store of stores) current = await applyOne(location, instrument, current, store);
  return current;
}
