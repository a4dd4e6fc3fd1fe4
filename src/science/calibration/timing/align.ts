import { delayed } from '../../signal/fourier';
import { correlationAt, crossSpectrum, powerOf, radPerBinOf } from './spectra';

/** One channel's window about its pulse. */
export interface Piece {
  readonly spectrum: Float64Array;
  /** The expected power of the noise in each bin. */
  readonly noise: Float64Array;
  /** How much later than in the template the pulse lies, in samples. */
  lag: number;
  /** Its share in the template: its amplitude, or 0 if it shows no pulse. */
  weight: number;
}

export interface Match {
  readonly lag: number;
  readonly sigma: number;
  /** The matched filter's output, in sigmas of its noise. */
  readonly significance: number;
  readonly correlation: number;
}

const ROUNDS = 3;

function addTo(total: Float64Array, part: Float64Array, weight: number): void {
  for (let at = 0; at < total.length; at++) total[at]! += weight * part[at]!;
}

/** The coherent sum, which is the pulse's shape as this event shows it. */
export function templateOf(pieces: readonly Piece[]): Float64Array {
  const template = new Float64Array(pieces[0]!.spectrum.length);
  for (const { spectrum, lag, weight } of pieces)
    if (weight > 0) addTo(template, delayed(spectrum, -lag), weight);
  return template;
}

/** One Newton step towards the crest of the correlation with a template, and the errors that noise causes there. */
function matchTo({ spectrum, noise, lag }: Piece, template: Float64Array): Match {
  const { value, slope, sharpness } = correlationAt(crossSpectrum(spectrum, template), lag);
  if (!(value > 0 && sharpness > 0)) return { lag, sigma: Infinity, significance: 0, correlation: 0 };
  const [own, power, step] = [powerOf(spectrum), powerOf(template), radPerBinOf(template)];
  let [valueVariance, slopeVariance, ownEnergy, energy] = [0, 0, 0, 0];
  for (let bin = 0; bin < power.length; bin++) {
    valueVariance += (power[bin]! * noise[bin]!) / 2;
    slopeVariance += ((bin * step) ** 2 * power[bin]! * noise[bin]!) / 2;
    ownEnergy += own[bin]!;
    energy += power[bin]!;
  }
  const radPerSample = Math.sqrt(sharpness / value);
  const shift = Math.atan(slope / value / radPerSample) / radPerSample;
  const crest = value / Math.cos(shift * radPerSample);
  return {
    lag: lag + shift,
    sigma: (Math.sqrt(slopeVariance) / sharpness) * (value / crest),
    significance: crest / Math.sqrt(valueVariance),
    correlation: Math.min(1, crest / Math.sqrt(ownEnergy * energy)),
  };
}

/**
 * Moves each piece to its best match with the sum of the others, in turn, and reweighs it. Leaving its own
 * noise out of the template makes the errors independent, but for the time that all share.
 */
export function align(pieces: readonly Piece[], faintest: number): Match[] {
  let matches: Match[] = [];
  const template = templateOf(pieces);
  for (let round = 0; round < ROUNDS; round++) {
    matches = pieces.map((piece) => {
      if (piece.weight > 0) addTo(template, delayed(piece.spectrum, -piece.lag), -piece.weight);
      const isAlone = pieces.every((other) => other === piece || other.weight === 0);
      const match = isAlone
        ? { lag: piece.lag, sigma: Infinity, significance: 0, correlation: 0 }
        : matchTo(piece, template);
      piece.lag = match.lag;
      if (!isAlone) piece.weight = match.significance >= faintest ? match.significance : 0;
      if (piece.weight > 0) addTo(template, delayed(piece.spectrum, -piece.lag), piece.weight);
      return match;
    });
  }
  return matches;
}
