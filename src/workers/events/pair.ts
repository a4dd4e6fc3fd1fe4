import type { PairAnalysis, Trace } from '@/api/events/frame';
import type { Channel, Direction } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { sees } from '@/science/geometry/masks';
import type { Pair } from '@/science/geometry/pairs';
import { differenceDeg, norm, subtract } from '@/science/geometry/vectors';
import { viewPair } from '@/science/skymap/pair-view';
import type { EventAnalysis, PolAnalysis } from '../pointing/analysis';
import { byStrength } from './beam';

/** Of the usable pairs that hold the given channel, if any: the one that faces the pulse best, and is longest. */
function likeliestPair(
  { setup: { array }, analysis }: PolAnalysis,
  given: number | undefined,
  toward: Direction | null,
): Pair | undefined {
  const offAxisDeg = ({ azimuthDeg }: Channel) =>
    azimuthDeg === null || !toward ? 0 : Math.abs(differenceDeg(azimuthDeg, toward.phiDeg));
  const cost = (pair: Pair) => {
    const [a, b] = [array.channels[pair[0]]!, array.channels[pair[1]]!];
    const isSeen = !toward || [a, b].every((end) => sees(end, toward.phiDeg, array.fieldOfViewDeg));
    return (
      Number(!isSeen) * 1e6 +
      offAxisDeg(a) +
      offAxisDeg(b) -
      Math.log(1 + norm(subtract(a.positionM, b.positionM)))
    );
  };
  const isUsable = (end: number) => end === given || Boolean(analysis?.recording.rows[end]);
  const candidates = array.pairs.filter(
    (pair) => pair.every(isUsable) && (given === undefined || pair.includes(given)),
  );
  const best = candidates.reduce<Pair | undefined>(
    (least, pair) => (least && cost(least) <= cost(pair) ? least : pair),
    undefined,
  );
  return best && best[1] === given ? [best[1], best[0]] : best;
}

/** The top of the parabola through the highest lag and its neighbours. */
function peakOf({ first, step, values }: Trace): PairAnalysis['peak'] {
  const best = values.reduce((found, value, at) => (value > values[found]! ? at : found), 0);
  const [before = NaN, top = NaN, after = NaN] = [values[best - 1], values[best], values[best + 1]];
  const shift = (after - before) / (2 * (2 * top - before - after)) || 0;
  return {
    delayNs: first + (best + shift) * step,
    correlation: Math.min(top + (((after - before) * shift) / 4 || 0), 1),
  };
}

/** The pair of the labels. Those that are missing, or not in use, are replaced by channels that see the pulse. */
export function pairOf(
  event: EventAnalysis,
  labels: readonly string[],
  toward: Direction | null,
): PairAnalysis {
  const placeIn = ({ setup }: PolAnalysis, label: string) =>
    setup.array.channels.findIndex((channel) => channel.label === label);
  const pol = event.pols.find((each) => placeIn(each, labels[0] ?? '') >= 0) ?? byStrength(event)[0];
  const { setup, analysis, result } = pol;
  if (!analysis) throw new ProblemError('damaged', result.problem ?? '');
  const [first, second] = labels.map((label) => placeIn(pol, label)).filter((place) => place >= 0);
  const pair =
    first !== undefined && second !== undefined
      ? ([first, second] as const)
      : likeliestPair(pol, first, toward);
  if (!pair) throw new ProblemError('invalid', 'No usable channel pairs with this one. Choose another.');

  const aimed = { ...result, phi: toward?.phiDeg ?? null, theta: toward?.thetaDeg ?? null };
  const { recording } = analysis;
  // The refined method maps the pulse alone, in the channels that see it.
  const drawn = analysis.drawn?.() ?? recording;
  const correlated = pair.every((end) => drawn.rows[end]?.some(Boolean)) ? drawn : recording;
  const view = viewPair({ ...setup.array, pairs: [pair] }, correlated, aimed, event.setup.options);
  const traceOf = (end: number) => ({
    first: recording.openedNs[end]!,
    step: view.stepNs,
    values: recording.rows[end]!.slice(),
  });
  const { grid } = view;
  const correlation = {
    first: view.correlation.firstNs,
    step: view.correlation.stepNs,
    values: view.correlation.values,
  };
  return {
    channels: [setup.channelIndices[pair[0]]!, setup.channelIndices[pair[1]]!],
    waveforms: [traceOf(pair[0]), traceOf(pair[1])],
    isPulseAlone: correlated !== recording,
    correlation,
    peak: peakOf(correlation),
    expectedNs: view.foundDelayNs,
    delayMap: { grid, values: view.delayNs, coverage: new Uint32Array(view.mask.length).fill(1) },
    band: { grid, values: view.band, coverage: new Uint32Array(view.mask) },
  };
}
