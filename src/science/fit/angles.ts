export const TURN_RAD = 2 * Math.PI;

/** Into [0, 2π). */
export function positiveRad(angleRad: number): number {
  return angleRad - TURN_RAD * Math.floor(angleRad / TURN_RAD);
}

/** Into [−π, π). */
export function wrapRad(angleRad: number): number {
  return positiveRad(angleRad + Math.PI) - Math.PI;
}

/** The direction of the summed unit phasors of each group of angles. */
export function circularMeans(anglesRad: Float64Array, groups: Int32Array, groupCount: number): Float64Array {
  const [re, im] = [new Float64Array(groupCount), new Float64Array(groupCount)];
  for (let at = 0; at < anglesRad.length; at++) {
    re[groups[at]!]! += Math.cos(anglesRad[at]!);
    im[groups[at]!]! += Math.sin(anglesRad[at]!);
  }
  return re.map((real, group) => Math.atan2(im[group]!, real));
}

/** The mean cosine of residuals: 1 without noise, exp(−σ²/2) for wrapped normal noise, 0 if random. */
export function coherenceOf(residualsRad: Float64Array): number {
  return residualsRad.reduce((total, residual) => total + Math.cos(residual), 0) / residualsRad.length;
}
