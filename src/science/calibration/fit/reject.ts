import { median, MEDIAN_PER_SIGMA } from '../../fit/statistics';
import { anneal } from './anneal';
import type { Layout } from './model';
import { unknownsPerPulse, type Weighting } from './normal-equations';
import { corrected } from './parameters';
import { channelsOf, dropSparse, type Problem, reachNs, usedSightings } from './problem';
import { residualsOf, scatterByChannel, scatterBySighting, wobbleOf } from './residuals';
import { type Setup, stepFrom } from './step';

/** What robust fitting decided. */
export interface Judgement {
  readonly corrections: Float64Array;
  readonly weighting: Weighting;
  /** Pulses whose timings do not fit their stated source. */
  readonly wrongSources: ReadonlySet<number>;
  /** Channels whose timings no phase centre and delay explain. */
  readonly inconsistent: ReadonlySet<number>;
}

const MOST_ROUNDS = 8;
const OUTLIER_SIGMAS = 4.5;
/** A pulse is rejected whole if its typical residual is this many sigmas. */
const WRONG_SOURCE_SIGMAS = 4;
/** A channel that scatters this much more than the others is weighted by its own scatter. */
const NOISY_CHANNEL = { sigmas: 2, fewestRows: 8 };
/** One that scatters by more than both of these is left out. */
const INCONSISTENT_CHANNEL = { sigmas: 10, ns: 0.1 };
/** No allowance for having few data is larger than this factor. */
const MOST_ALLOWANCE = 3;
const MEDIAN_EFFICIENCY = 0.37;

function degreesOfFreedom({ problem, parameters }: Setup, weighting: Weighting) {
  const { weights } = weighting;
  const rows = weights.filter((weight) => weight > 0).length;
  const perPulse = unknownsPerPulse(problem, weighting);
  return {
    rows,
    spare: Math.max(0, rows - parameters.all.length - perPulse * usedSightings(problem, weights).length),
  };
}

/** How much smaller residuals are than errors, because the fit has taken up part of them. */
function shrinkage(setup: Setup, weighting: Weighting): number {
  const { rows, spare } = degreesOfFreedom(setup, weighting);
  return spare > 0 ? Math.min(Math.sqrt(rows / spare), MOST_ALLOWANCE) : MOST_ALLOWANCE;
}

/** A scatter taken from a median of few residuals may be too small by chance: Student's t, to first order. */
function leniency(setup: Setup, weighting: Weighting): number {
  const effective = MEDIAN_EFFICIENCY * degreesOfFreedom(setup, weighting).spare;
  return Math.min(1 + (OUTLIER_SIGMAS ** 2 + 1) / (4 * effective), MOST_ALLOWANCE);
}

/**
 * The sigmas that the residuals bear out. Arrivals gain a floor, for what limits real timing however
 * strong the pulse is. A table's sigmas keep their proportions, which are the user's.
 */
function observedSigmas(problem: Problem, errorsNs: Float64Array, weights: Float64Array): Float64Array {
  const { sigmaNs, hasArrivals } = problem;
  const excess = errorsNs.map((ns, row) => {
    const [observed, stated] = [(ns / MEDIAN_PER_SIGMA) ** 2, sigmaNs[row]! ** 2];
    return hasArrivals ? observed - stated : observed / stated - 1;
  });
  const typical = Math.max(0, median(excess.filter((_, row) => weights[row]! > 0))) || 0;
  return sigmaNs.map((ns) => Math.sqrt(hasArrivals ? ns * ns + typical : ns * ns * (1 + typical)));
}

function sigmasAt(setup: Setup, layout: Layout, weighting: Weighting) {
  const residuals = residualsOf(setup.problem, layout, weighting);
  const factor = shrinkage(setup, weighting);
  const sigmas = observedSigmas(
    setup.problem,
    residuals.map((ns) => ns * factor),
    weighting.weights,
  );
  return { residuals, sigmas };
}

/** Directions are first given all the freedom that they seem to want, so that their errors are not taken for noise. */
function wobbleAt(setup: Setup, layout: Layout, weights: Float64Array): number {
  const seeming = wobbleOf(setup.problem, layout, weights);
  if (seeming === 0) return 0;
  const { sigmas } = sigmasAt(setup, layout, { weights, wobbleRad: seeming });
  return wobbleOf(
    setup.problem,
    layout,
    weights.map((weight, row) => (weight > 0 ? sigmas[row]! ** -2 : 0)),
  );
}

function wrongSourcesAt(
  problem: Problem,
  layout: Layout,
  sigmas: Float64Array,
  wobbleRad: number,
): Set<number> {
  const residuals = residualsOf(problem, layout);
  const allowed = sigmas.slice();
  for (const sighting of wobbleRad > 0 ? problem.sightings : []) {
    const wobbleNs = wobbleRad * reachNs(problem, sighting);
    for (const row of sighting.rows) allowed[row] = Math.hypot(sigmas[row]!, wobbleNs);
  }
  const scatter = scatterBySighting(
    problem,
    residuals.map((ns, row) => ns / allowed[row]!),
  );
  return new Set(
    problem.sightings.filter((_, at) => scatter[at]! > WRONG_SOURCE_SIGMAS).map(({ pulse }) => pulse),
  );
}

function judge(setup: Setup, eligible: Float64Array, last: Judgement): Judgement {
  const { problem, parameters } = setup;
  const layout = corrected(parameters, last.corrections);
  const wobbleRad = wobbleAt(setup, layout, last.weighting.weights);
  const { residuals, sigmas } = sigmasAt(setup, layout, { weights: last.weighting.weights, wobbleRad });

  const lenient = leniency(setup, last.weighting);
  const tolerated = sigmas.map((ns) => ns * lenient);
  const wrongSources = wrongSourcesAt(problem, layout, tolerated, wobbleRad);
  const weights = eligible.slice();
  for (const { pulse, rows } of problem.sightings) {
    if (wrongSources.has(pulse)) for (const row of rows) weights[row] = 0;
  }

  const z = residuals.map((ns, row) => ns / tolerated[row]!);
  const counts = (row: number) => weights[row]! > 0;
  const scatter = scatterByChannel(problem, z, counts, NOISY_CHANNEL.fewestRows);
  const scatterNs = scatterByChannel(problem, residuals, counts);
  const inconsistent = new Set(last.inconsistent);
  for (const channel of problem.channels) {
    if (scatter[channel]! > INCONSISTENT_CHANNEL.sigmas && scatterNs[channel]! > INCONSISTENT_CHANNEL.ns)
      inconsistent.add(channel);
  }

  z.forEach((sigmasOff, row) => {
    const channels = channelsOf(problem, row);
    const own = Math.max(...channels.map((channel) => scatter[channel]!));
    const widening = own > NOISY_CHANNEL.sigmas ? own : 1;
    const isKept =
      Math.abs(sigmasOff) <= OUTLIER_SIGMAS * widening && !channels.some((c) => inconsistent.has(c));
    weights[row] = counts(row) && isKept ? (sigmas[row]! * widening) ** -2 : 0;
  });
  const weighting = { weights: dropSparse(problem, weights, setup.fewestPulses), wobbleRad };
  return { corrections: last.corrections, weighting, wrongSources, inconsistent };
}

/** Rejects what does not fit and weighs the rest by least squares, until the same rows are kept twice. */
export function fitRobustly(setup: Setup, eligible: Float64Array): Judgement {
  const { corrections, weights } = anneal(setup, eligible);
  let last: Judgement = {
    corrections,
    weighting: { weights, wobbleRad: 0 },
    wrongSources: new Set(),
    inconsistent: new Set(),
  };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const next = judge(setup, eligible, last);
    const before = last.weighting.weights;
    const isSettled =
      round > 0 && next.weighting.weights.every((weight, row) => weight > 0 === before[row]! > 0);
    if (isSettled) return next;
    last = { ...next, corrections: stepFrom(setup, next.corrections, next.weighting).corrections };
  }
  return last;
}
