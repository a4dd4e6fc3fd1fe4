import type { Histogram, PairDelays } from '@/api/calibration/report';
import {
  type BeforeAfter,
  type Calibration,
  TIMING_VERDICTS,
  type TimingVerdict,
} from '@/api/calibration/types';
import { arrivalNs } from '../geometry/delays';
import { arePaired, defaultPairSeparationDeg } from '../geometry/pairs';
import type { Layout } from './fit/model';
import { robustSigma, rootMeanSquare } from '../fit/statistics';

/** Arrival at channel `a` less arrival at channel `b`, cables included. */
export interface PairRow {
  readonly pulse: number;
  readonly a: number;
  readonly b: number;
  readonly measuredNs: number;
  readonly sigmaNs: number;
  readonly correlation: number;
  readonly expectedNs: BeforeAfter;
  readonly verdict: TimingVerdict;
}

/** The pairs of each pulse in turn. Arrivals are paired as the skymap pairs their channels. */
export function* pairsByPulse({ measurement, solution }: Calibration): Generator<PairRow[]> {
  const { timings, channels, pulses, refractiveIndex } = measurement;
  const separationDeg = defaultPairSeparationDeg(channels);
  const verdictOf = (row: number) => TIMING_VERDICTS[solution.timingVerdicts[row]!]!;

  for (let first = 0, end = 0; first < timings.ns.length; first = end) {
    const pulse = timings.pulse[first]!;
    while (timings.pulse[end] === pulse) end++;
    const arrivals = (layout: Layout) =>
      layout.map(
        ({ positionM, delayNs }) => arrivalNs(positionM, pulses[pulse]!.source, refractiveIndex) + delayNs,
      );
    const [before, after] = [arrivals(channels), arrivals(solution.channels)];
    const pairOf = (
      a: number,
      b: number,
      measuredNs: number,
      sigmaNs: number,
      correlation: number,
      verdict: TimingVerdict,
    ): PairRow => {
      const expectedNs = { before: before[a]! - before[b]!, after: after[a]! - after[b]! };
      return { pulse, a, b, measuredNs, sigmaNs, correlation, expectedNs, verdict };
    };
    const { channel, reference, ns, sigmaNs, correlation } = timings;
    const pairs: PairRow[] = [];
    for (let i = first; i < end; i++) {
      if (reference[i]! >= 0)
        pairs.push(pairOf(channel[i]!, reference[i]!, ns[i]!, sigmaNs[i]!, correlation[i]!, verdictOf(i)));
      for (let j = i + 1; reference[i]! < 0 && j < end; j++) {
        if (!arePaired(channels[channel[i]!]!, channels[channel[j]!]!, separationDeg)) continue;
        const verdict = verdictOf(verdictOf(i) === 'used' ? j : i);
        pairs.push(
          pairOf(
            channel[i]!,
            channel[j]!,
            ns[i]! - ns[j]!,
            Math.hypot(sigmaNs[i]!, sigmaNs[j]!),
            correlation[i]! * correlation[j]!,
            verdict,
          ),
        );
      }
    }
    yield pairs;
  }
}

const HISTOGRAM = { bins: 61, sigmas: 5 };

function histogramOf(residualsNs: readonly number[]): Histogram {
  const rmsNs = rootMeanSquare(residualsNs);
  const reachNs = HISTOGRAM.sigmas * (Math.max(robustSigma(residualsNs), rmsNs / 2) || 1);
  const bins = Math.min(HISTOGRAM.bins, 2 * Math.ceil(Math.sqrt(residualsNs.length)) + 5);
  const widthNs = (2 * reachNs) / bins;
  const counts = new Float64Array(bins);
  for (const ns of residualsNs)
    counts[Math.min(Math.max(Math.floor((ns + reachNs) / widthNs), 0), bins - 1)]!++;
  return { firstNs: -reachNs, widthNs, counts, rmsNs };
}

/** Keeps an even sample of a stream of unknown length: between half of `most` items and all of them. */
function thinner<T>(most: number) {
  let [kept, stride, seen]: [T[], number, number] = [[], 1, 0];
  return {
    items: () => kept,
    add(item: T): void {
      // A multiplicative hash, since pairs come in a fixed order that a plain stride would beat against.
      if ((Math.imul(seen++, 0x9e3779b1) >>> 8) % stride !== 0) return;
      if (kept.push(item) <= most) return;
      kept = kept.filter((_, at) => at % 2 === 0);
      stride *= 2;
    },
  };
}

const MOST_PLOTTED = 12_000;
const MOST_BINNED = 200_000;

/** With `focus`, the sample and histograms hold that channel's pairs, each turned so that it comes first. */
export function pairDelaysOf(calibration: Calibration, pol: string | null, focus: number | null): PairDelays {
  const { channels, selected } = calibration.measurement;
  const shown = selected.filter((at) => channels[at]!.pol === pol);
  const places = new Map(shown.map((channel, place) => [channel, place]));
  const counts = new Float32Array(shown.length ** 2);
  const [plotted, binned] = [thinner<PairRow>(MOST_PLOTTED), thinner<PairRow>(MOST_BINNED)];
  let total = 0;
  for (const pairs of pairsByPulse(calibration)) {
    for (const pair of pairs) {
      const [a, b] = [places.get(pair.a), places.get(pair.b)];
      if (a === undefined || b === undefined) continue;
      if (pair.verdict === 'used') counts[b * shown.length + a] = ++counts[a * shown.length + b]!;
      if (focus !== null && pair.a !== focus && pair.b !== focus) continue;
      total++;
      plotted.add(pair);
      if (pair.verdict === 'used') binned.add(pair);
    }
  }
  const signOf = (pair: PairRow) => (pair.b === focus ? -1 : 1);
  const column = (of: (pair: PairRow) => number) =>
    Float64Array.from(plotted.items(), (pair) => signOf(pair) * of(pair));
  const histogram = (when: keyof BeforeAfter) =>
    histogramOf(binned.items().map((pair) => signOf(pair) * (pair.measuredNs - pair.expectedNs[when])));
  return {
    total,
    sample: {
      pulse: Int32Array.from(plotted.items(), ({ pulse }) => pulse),
      measuredNs: column(({ measuredNs }) => measuredNs),
      expectedNs: {
        before: column(({ expectedNs }) => expectedNs.before),
        after: column(({ expectedNs }) => expectedNs.after),
      },
      isUsed: Uint8Array.from(plotted.items(), ({ verdict }) => Number(verdict === 'used')),
    },
    histograms: { before: histogram('before'), after: histogram('after') },
    coverage: { labels: shown.map((at) => channels[at]!.label), counts },
  };
}
