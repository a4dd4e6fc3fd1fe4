// From the gains that the boresights imply to those that the event shows. The squares of each set sum to 1.
import { sumOfProducts } from '../../fit/statistics';
import type { PulseModel } from './pulse-model';

/** A Gaussian beam narrower by a factor f has the gains raised to the power f². These are the logarithms tried. */
const LOG_POWERS = [0, 0.3, -0.3, 0.6, -0.6, 0.9, -0.9, 1.2, 1.5];
/** How far real antennas are expected to stray from the assumed beam, in the same measure. */
const LOG_POWER_SIGMA = 0.7;

function normalised(gains: readonly number[]): number[] {
  const norm = Math.hypot(...gains);
  return gains.map((gain) => gain / norm);
}

/**
 * The beam's width is one number for all antennas, so a pulse too weak to give their gains still gives it.
 * Too wide a beam counts on outer antennas that hear little, and understates the error in azimuth.
 */
function likeliestBeam(assumed: readonly number[], { measuredGains, gainVariance }: PulseModel): number[] {
  const beams = LOG_POWERS.map((logPower) => {
    const gains = normalised(assumed.map((gain) => gain ** Math.exp(logPower)));
    const explained = sumOfProducts(gains, measuredGains) ** 2 / gainVariance;
    return { gains, merit: explained - (logPower / LOG_POWER_SIGMA) ** 2 };
  });
  return beams.reduce((best, beam) => (beam.merit > best.merit ? beam : best)).gains;
}

/** Moves the likeliest beam's gains towards the measured ones, as far as these differ by more than their noise. */
export function learnGains(assumed: readonly number[], model: PulseModel): number[] {
  const { measuredGains, gainVariance } = model;
  const beam = likeliestBeam(assumed, model);
  const scale = sumOfProducts(beam, measuredGains) || 1;
  const misses = beam.map((gain, at) => measuredGains[at]! - scale * gain);
  const scatter = sumOfProducts(misses, misses) / (beam.length - 1);
  // Noise alone gives a scatter up to this, and following it would only make the errors look smaller.
  const byChance = gainVariance * (1 + 2 * Math.sqrt(2 / beam.length));
  const trust = Math.max(0, 1 - byChance / scatter) || 0;
  return normalised(beam.map((gain, at) => Math.max(0, scale * gain + trust * misses[at]!)));
}
