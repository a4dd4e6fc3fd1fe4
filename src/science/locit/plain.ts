import { predict, solveLeastSquares } from '../fit/least-squares';
import { sum } from '../fit/statistics';
import { designOf, type Look, type PathFit, type Terms } from './model';

/** With time in days. Below it, noise is magnified ten thousand times along some mix of the parameters. */
const LEAST_SINGULAR_RATIO = 1e-4;

/** Unweighted least squares on the paths as measured. Null if they cannot fix the parameters. */
export function fitPlain(looks: readonly Look[], pathM: Float64Array, terms: Terms): PathFit | null {
  const design = designOf(looks, terms, true);
  const { columns } = design;
  const solved =
    looks.length > columns && solveLeastSquares(design, pathM, { leastSingularRatio: LEAST_SINGULAR_RATIO });
  if (!solved) return null;
  const modelM = predict(design, solved.parameters);
  const variance = sum(modelM.map((model, at) => (pathM[at]! - model) ** 2)) / (looks.length - columns);
  const covariance = solved.inverse.map((entry) => entry * variance);
  return {
    parameters: solved.parameters.slice(1),
    covariance: covariance.filter((_, at) => at >= columns && at % columns > 0),
    constantM: { value: solved.parameters[0]!, error: Math.sqrt(covariance[0]!) },
    pathM,
    modelM,
    weight: pathM.map(() => 1),
    unwrapped: 0,
    dependence: 1,
    doubt: null,
  };
}
