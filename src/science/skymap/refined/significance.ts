// How unlikely it is that noise made a beam's energy. Scores are minus the logarithm of a probability.
import type { SkyCells } from './cells';
import type { Heard } from './event';
import type { Band } from './whiten';

/**
 * Added to the logarithm of the count of independent trials. It makes about 1 noise event in 300 pass,
 * measured on rings, strings and sparse arrays (`npm run bench -- pointing`).
 */
const MARGIN = 7.5;
/** Directions whose delays differ by this much phase, in radians rms, are independent trials. */
const INDEPENDENT_RAD = 2;
/** Even a cell across which delays hardly change counts for this many, since its antennas are its own. */
const FEWEST_ACROSS = 0.3;

/** The energy of `length` samples of band-limited noise is near a gamma variable, whose tail this is. */
export function scoreOf(energy: number, length: number, band: Band): number {
  const correlationLength = (length ** -4 + band.width ** 4) ** -0.25;
  const freedoms = length / correlationLength;
  const excess = (energy - length) / correlationLength;
  if (!(excess > 0)) return 0;
  const exponent = excess - freedoms * Math.log1p(excess / freedoms);
  return exponent + 0.5 * Math.log1p((2 * Math.PI * excess * excess) / (freedoms + (excess * excess) / 6));
}

/** The score that a pulse must pass, given how many directions and times were searched. */
export function detectionThreshold({ signals: { band }, duration }: Heard, { spreads }: SkyCells): number {
  const perSpread = (2 * band.rmsRad) / INDEPENDENT_RAD;
  let directions = 1;
  for (let at = 0; at < spreads.length; at += 2)
    directions +=
      Math.max(perSpread * spreads[at]!, FEWEST_ACROSS) *
      Math.max(perSpread * spreads[at + 1]!, FEWEST_ACROSS);
  return Math.log(directions * (1 + duration * band.width)) + MARGIN;
}
