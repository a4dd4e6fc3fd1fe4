import { radPerBinOf } from './spectra';

/** One channel's window about its pulse. */
export interface Piece {
  /** Moved earlier by `lag`, so that it lines up with the others. */
  readonly spectrum: Float64Array;
  /** The expected power of the noise in each bin. */
  readonly noise: Float64Array;
  /** In samples. */
  lag: number;
  /** Its share in the template: in proportion to its amplitude, or 0 if it shows no pulse. */
  weight: number;
}

export interface Match {
  /** How much later still the pulse lies than the template's, in samples, and the error of that. */
  readonly shift: number;
  readonly sigma: number;
  /** The matched filter's output, in sigmas of its noise. */
  readonly significance: number;
  readonly correlation: number;
}

const NO_MATCH: Match = { shift: 0, sigma: Infinity, significance: 0, correlation: 0 };
const ROUNDS = 3;

/** Moves a piece earlier by some samples, in place. */
export function advance(piece: Piece, samples: number): void {
  const { spectrum } = piece;
  const stepCos = Math.cos(radPerBinOf(spectrum) * samples);
  const stepSin = Math.sin(radPerBinOf(spectrum) * samples);
  for (let at = 0, cos = 1, sin = 0; at < spectrum.length; at += 2) {
    const real = spectrum[at]!;
    spectrum[at] = real * cos - spectrum[at + 1]! * sin;
    spectrum[at + 1] = real * sin + spectrum[at + 1]! * cos;
    const turned = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = turned;
  }
  piece.lag += samples;
}

function addTo(total: Float64Array, part: Float64Array, weight: number): void {
  for (let at = 0; at < total.length; at++) total[at]! += weight * part[at]!;
}

/** The coherent sum, which is the pulse's shape as this event shows it. */
export function templateOf(pieces: readonly Piece[]): Float64Array {
  const template = new Float64Array(pieces[0]!.spectrum.length);
  for (const { spectrum, weight } of pieces) addTo(template, spectrum, weight);
  return template;
}

/** A step to the nearest crest of the correlation, taken for a cosine there, and the errors that noise causes. */
function matchTo({ spectrum, noise }: Piece, template: Float64Array): Match {
  const step = radPerBinOf(template);
  let value = 0;
  let slope = 0;
  let sharpness = 0;
  let valueVariance = 0;
  let slopeVariance = 0;
  let ownEnergy = 0;
  let energy = 0;
  for (let bin = 1, at = 2; at < template.length - 2; bin++, at += 2) {
    const rad = bin * step;
    const inPhase = spectrum[at]! * template[at]! + spectrum[at + 1]! * template[at + 1]!;
    const power = template[at]! ** 2 + template[at + 1]! ** 2;
    value += inPhase;
    slope += rad * (spectrum[at]! * template[at + 1]! - spectrum[at + 1]! * template[at]!);
    sharpness += rad * rad * inPhase;
    valueVariance += (power * noise[bin]!) / 2;
    slopeVariance += (rad * rad * power * noise[bin]!) / 2;
    ownEnergy += spectrum[at]! ** 2 + spectrum[at + 1]! ** 2;
    energy += power;
  }
  if (!(value > 0 && sharpness > 0)) return NO_MATCH;
  const radPerSample = Math.sqrt(sharpness / value);
  const phaseRad = Math.atan(slope / value / radPerSample);
  const crest = value / Math.cos(phaseRad);
  return {
    shift: phaseRad / radPerSample,
    sigma: (Math.sqrt(slopeVariance) / sharpness) * Math.cos(phaseRad),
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
      if (pieces.every((other) => other === piece || other.weight === 0)) return NO_MATCH;
      addTo(template, piece.spectrum, -piece.weight);
      const match = matchTo(piece, template);
      advance(piece, match.shift);
      piece.weight = match.significance >= faintest ? match.significance : 0;
      addTo(template, piece.spectrum, piece.weight);
      return match;
    });
  }
  return matches;
}
