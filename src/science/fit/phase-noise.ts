// The noise of measured phases: normal but wrapped round the circle, with a share of random outliers.
import { TURN_RAD } from './angles';
import { median, robustSigma, sum } from './statistics';

/** Nothing measures phases better, and rounding in noiseless data must not look like outliers. */
const LEAST_VARIANCE = 1e-3 ** 2;
const GREATEST_VARIANCE = 2.5 ** 2;
const USUAL_OUTLIER_SHARE = 0.01;
const GREATEST_OUTLIER_SHARE = 0.3;
/** A group's noise is drawn towards that of all groups, as if by this many more samples. */
const POOLED_SAMPLES = 30;

export interface Noise {
  /** Of each sample, in rad². */
  readonly variances: Float64Array;
  /** Of each group. */
  readonly outlierShares: Float64Array;
}

export interface NoisySamples {
  readonly groups: Int32Array;
  readonly groupCount: number;
  /** The phases' stated errors, or zeros. Only their ratios are trusted. */
  readonly errorsRad: Float64Array;
}

/** What each residual is expected to be, given the noise. */
export interface Expectation {
  /** The probability that a sample is no outlier. */
  readonly trust: Float64Array;
  /** The mean and mean square of its unwrapped residual, if it is none. */
  readonly means: Float64Array;
  readonly squares: Float64Array;
  /** The log of the likelihood, over that of random phases. */
  readonly logOdds: number;
}

const clampVariance = (variance: number) => Math.min(Math.max(variance, LEAST_VARIANCE), GREATEST_VARIANCE);

export function firstNoise(residualsRad: Float64Array, { groupCount }: NoisySamples): Noise {
  const variance = clampVariance(Math.min(robustSigma(residualsRad), Math.PI / 2) ** 2);
  return {
    variances: residualsRad.map(() => variance),
    outlierShares: new Float64Array(groupCount).fill(USUAL_OUTLIER_SHARE),
  };
}

export function expectationOf(
  residualsRad: Float64Array,
  { groups }: NoisySamples,
  noise: Noise,
): Expectation {
  const [trust, means, squares] = [residualsRad.slice(), residualsRad.slice(), residualsRad.slice()];
  let logOdds = 0;
  for (let at = 0; at < residualsRad.length; at++) {
    const [near, variance, share] = [
      residualsRad[at]!,
      noise.variances[at]!,
      noise.outlierShares[groups[at]!]!,
    ];
    const far = near - (near > 0 ? TURN_RAD : -TURN_RAD); // The other way round the circle.
    const farOdds = Math.exp((near * near - far * far) / (2 * variance));
    const farShare = farOdds / (1 + farOdds);
    const density =
      Math.sqrt(TURN_RAD / variance) * Math.exp((-near * near) / (2 * variance)) * (1 + farOdds);
    const total = (1 - share) * density + share;
    trust[at] = 1 - share / total;
    means[at] = near + farShare * (far - near);
    squares[at] = near * near + farShare * (far * far - near * near);
    logOdds += Math.log(total);
  }
  return { trust, means, squares, logOdds };
}

/** The noise that best explains the residuals of a fit that has used up some degrees of freedom. */
export function learnNoise({ trust, squares }: Expectation, samples: NoisySamples, fitted: number): Noise {
  const { groups, groupCount, errorsRad } = samples;
  const trusted = sum(trust);
  const inflation = trusted / Math.max(1, trusted - fitted);
  // Stated errors leave out the atmosphere, which is taken to add the same variance to every sample.
  const stated = median(errorsRad) ** 2;
  const observed = trust.reduce((total, weight, at) => total + weight * squares[at]!, 0) / trusted;
  const added = Math.max(observed - stated, stated / 4, LEAST_VARIANCE);
  const relative = errorsRad.map((error) => error * error + added);

  const [counts, kept, scatter] = [0, 0, 0].map(() => new Float64Array(groupCount)) as [
    Float64Array,
    Float64Array,
    Float64Array,
  ];
  for (let at = 0; at < groups.length; at++) {
    counts[groups[at]!]!++;
    kept[groups[at]!]! += trust[at]!;
    scatter[groups[at]!]! += (trust[at]! * squares[at]!) / relative[at]!;
  }
  const pooled = (total: number, count: number, usual: number) =>
    (total + POOLED_SAMPLES * usual) / (count + POOLED_SAMPLES);
  const usualScale = sum(scatter) / trusted;
  const usualShare = Math.min(
    pooled(groups.length - trusted, groups.length, USUAL_OUTLIER_SHARE),
    GREATEST_OUTLIER_SHARE,
  );
  const scales = scatter.map((total, group) => inflation * pooled(total, kept[group]!, usualScale));
  return {
    variances: relative.map((variance, at) => clampVariance(variance * scales[groups[at]!]!)),
    outlierShares: counts.map((count, group) => pooled(count - kept[group]!, count, usualShare)),
  };
}
