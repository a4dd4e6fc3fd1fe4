import type { Direction } from '@/api/events/types';
import type { PairView } from '@/api/pointing/methods';
import type { PointingOptions } from '@/api/pointing/options';
import type { PointingResult } from '@/api/pointing/types';
import { ProblemError } from '@/api/problem';
import { pairDelayNs, sourceToward } from '../geometry/delays';
import { pairMask } from '../geometry/masks';
import { floatsAt, withScratch } from '../signal/kernels';
import type { PointingArray, Recording } from './array';
import { correlationMaps } from './correlation-map';
import { createCorrelator, LANES } from './correlations';
import { skyGrid } from './grid';
import { type MapPlan, planMap } from './map-plan';

/** Shows the working of the published method for the one pair of `array`. */
export function viewPair(
  array: PointingArray,
  recording: Recording,
  result: PointingResult,
  options: PointingOptions,
): PairView {
  const ends = array.pairs[0]!;
  const [a, b] = [array.channels[ends[0]]!, array.channels[ends[1]]!];
  const waveforms = ends.map((end) => {
    const [samples, { label }] = [recording.rows[end], array.channels[end]!];
    if (!samples)
      throw new ProblemError('invalid', `Channel ${label} is left out of this event. Choose another pair.`);
    return { label, samples: samples.slice(), firstNs: recording.openedNs[end]! };
  });
  const grid = skyGrid(options);
  const plan = planMap(
    { ...array, channels: [a, b], pairs: [[0, 1]], fieldOfViewDeg: 180 },
    grid,
    options.upsample,
  );
  const two = {
    rows: waveforms.map(({ samples }) => samples),
    openedNs: Float64Array.from(waveforms, ({ firstNs }) => firstNs),
  };
  const delayToward = (direction: Direction) =>
    pairDelayNs(
      a.positionM,
      b.positionM,
      sourceToward(direction, array.wavefront),
      array.wavefront.refractiveIndex,
    );
  const columns = grid.phiDeg.length;
  return {
    waveforms,
    stepNs: array.sampling.stepNs,
    correlation: correlationOf(plan, two),
    grid,
    delayNs: new Float32Array(grid.thetaDeg.length * columns).map((_, at) =>
      delayToward({ phiDeg: grid.phiDeg[at % columns]!, thetaDeg: grid.thetaDeg[Math.floor(at / columns)]! }),
    ),
    mask: pairMask(a, b, grid.phiDeg, array.fieldOfViewDeg),
    band: correlationMaps(plan, [two], { withNodes: true })[0]!.sum!,
    foundDelayNs:
      result.phi === null || result.theta === null
        ? null
        : delayToward({ phiDeg: result.phi, thetaDeg: result.theta }),
  };
}

function correlationOf(plan: MapPlan, recording: Recording): PairView['correlation'] {
  return withScratch(() => {
    const correlator = createCorrelator(plan, [recording]);
    correlator.correlate(plan.array.pairs);
    const steps = plan.reach * plan.upsample;
    const lanes = floatsAt(correlator.zeroLag - 4 * LANES * steps, LANES * (2 * steps + 1));
    const stepNs = plan.array.sampling.stepNs / plan.upsample;
    return {
      values: lanes.filter((_, at) => at % LANES === 0),
      firstNs: -(steps + correlator.offsetOf(plan.array.pairs[0]!)) * stepNs,
      stepNs,
    };
  });
}
