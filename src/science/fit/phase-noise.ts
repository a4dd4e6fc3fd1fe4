// The noise of measured phases: normal but wrapped round the circle, with a share of random outliers.
import { TURN_RAD } from './angles';
import { robustSigma, sum, sumOfProducts } from './statistics';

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
  readonly typicalErrorRad: number;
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

function totalsByGroup({ groups, groupCount }: NoisySamples, values: Float64Array): Float64Array {
  const totals = new Float64Array(groupCount);
  for (let at = 0; at < groups.length; at++) totals[groups[at]!]! += values[at]!;
  return totals;
}

const pooled = (total: number, count: number, usual: number) =>
  (total + POOLED_SAMPLES * usual) / (count + POOLED_SAMPLES);

function outlierSharesOf(samples: NoisySamples, trust: Float64Array, kept: Float64Array): Float64Array {
  const counts = totalsByGroup(samples, trust.slice().fill(1));
  const usual = Math.min(
    pooled(trust.length - sum(kept), trust.length, USUAL_OUTLIER_SHARE),
    GREATEST_OUTLIER_SHARE,
  );
  return counts.map((count, group) => pooled(count - kept[group]!, count, usual));
}

/** The noise that best explains the residuals of a fit that has used up some degrees of freedom. */
export function learnNoise({ trust, squares }: Expectation, samples: NoisySamples, fitted: number): Noise {
  const kept = totalsByGroup(samples, trust);
  const trusted = sum(kept);
  // Stated errors leave out the atmosphere, which is taken to add the same variance to every sample.
  const stated = samples.typicalErrorRad ** 2;
  const added = Math.max(sumOfProducts(trust, squares) / trusted - stated, stated / 4, LEAST_VARIANCE);
  const relative = samples.errorsRad.map((error) => error * error + added);
  const scatter = totalsByGroup(
    samples,
    relative.map((variance, at) => (trust[at]! * squares[at]!) / variance),
  );
  const [usual, inflation] = [sum(scatter) / trusted, trusted / Math.max(1, trusted - fitted)];
  const scales = scatter.map((total, group) => inflation * pooled(total, kept[group]!, usual));
  return {
    variances: relative.map((variance, at) => clampVariance(variance * scales[samples.groups[at]!]!)),
    outlierShares: outlierSharesOf(samples, trust, kept),
  };
}
