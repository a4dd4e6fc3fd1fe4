import { AXES, type PerAxis } from '@/api/calibration/types';
import type { Vector } from '@/api/events/types';
import { dot, subtract } from '../../geometry/vectors';
import { rootMeanSquare, sum } from '../../fit/statistics';
import type { Layout } from './model';
import type { Uncertainty } from './outcome';
import { isPositionAxis, type Parameter, type Parameters } from './parameters';
import type { Step } from './step';

/** An error this many times the ideal one needs directions that differ by less than about 0.3°. */
const UNDETERMINED_DILUTION = 200;

export function sigmasOf({ normal, corrections }: Step): Float64Array {
  return corrections.map((_, index) => Math.sqrt(normal.inverseAt(index, index)));
}

/** Per parameter, of a step without priors: whether the directions of the pulses leave it open. */
export function undeterminedOf(step: Step): boolean[] {
  return Array.from(
    sigmasOf(step),
    (sigma, index) => sigma > UNDETERMINED_DILUTION * step.idealSigmas[index]!,
  );
}

/** A value that moves this many sigmas when a few pulses are left out rests on those alone. */
const FRAGILE_SIGMAS = 8;

/** The jackknife's sigma, from the fits that each left some pulses out. */
function jackknifeSigma(
  { channel, axis, along }: Parameter,
  layout: Layout,
  repeats: readonly Layout[],
): number {
  const changes = repeats.map((repeat) => {
    const [a, b] = [repeat[channel]!, layout[channel]!];
    return isPositionAxis(axis) ? dot(along, subtract(a.positionM, b.positionM)) : a.delayNs - b.delayNs;
  });
  return repeats.length > 1 ? rootMeanSquare(changes) * Math.sqrt(repeats.length - 1) : 0;
}

export interface Evidence {
  readonly step: Step;
  readonly layout: Layout;
  readonly repeats: readonly Layout[];
  readonly undetermined: readonly boolean[];
  /** Per parameter: whether it has no error at all, because nothing bounds it. */
  readonly unbounded: readonly boolean[];
}

export function uncertaintyOf(
  { axes, byChannel }: Parameters,
  channel: number,
  evidence: Evidence,
): Uncertainty {
  const own = byChannel[channel]!;
  const { normal } = evidence.step;
  const widenings = own.map((parameter) => {
    if (evidence.unbounded[parameter.index]) return NaN;
    const sigma = Math.sqrt(normal.inverseAt(parameter.index, parameter.index));
    const moved = jackknifeSigma(parameter, evidence.layout, evidence.repeats) / sigma;
    return moved > FRAGILE_SIGMAS && !evidence.undetermined[parameter.index] ? moved : 1;
  });
  const sigmaOf = (shareOf: (parameter: Parameter) => number) => {
    const shares = own.map((parameter, k) => shareOf(parameter) && shareOf(parameter) * widenings[k]!);
    return Math.sqrt(
      sum(
        own.flatMap((a, i) =>
          own.map((b, j) => shares[i]! * shares[j]! * normal.inverseAt(a.index, b.index)),
        ),
      ),
    );
  };
  const errors = AXES.map((axis) => [
    axis,
    axes.includes(axis) ? sigmaOf((p) => Number(p.axis === axis)) : NaN,
  ]);
  const isHorizontal = axes.includes('rho') || axes.includes('phi');
  const cartesian = (at: number, isFitted: boolean) => (isFitted ? sigmaOf(({ along }) => along[at]!) : NaN);
  const positionErrorM: Vector = [
    cartesian(0, isHorizontal),
    cartesian(1, isHorizontal),
    cartesian(2, axes.includes('z')),
  ];
  return {
    errors: Object.fromEntries(errors) as PerAxis,
    positionErrorM,
    undetermined: own.filter(({ index }) => evidence.undetermined[index]).map(({ axis }) => axis),
  };
}
