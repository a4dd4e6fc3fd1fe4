// Where to start a fit whose phases may have wrapped many times.
import type { Vector } from '@/api/events/types';
import { circularMeans, TURN_RAD } from '../fit/angles';
import { dot, scale, subtract } from '../geometry/vectors';
import { gridPeaks, type Phasor } from './grid';
import { directionOf, type Sample, type SampleSeries, termCount, type Terms, wavenumberOf } from './model';
import { frequenciesOf, pairReadings } from './samples';

const STEPS_PER_WAVELENGTH = 3;
const PEAKS = 3;
/** More of either would slow the search, and add little. */
const MOST_FREQUENCIES = 2;
const MOST_PHASORS = 128;
/** The search for a drift covers this many turns in the run, either way. */
const MOST_DRIFT_TURNS = 8;

type TimedPhasor = Phasor & { readonly radPerRate: number };

/** The polarisations of one frequency as one series in time order, once their constant difference is out. */
function merged([first, second]: readonly SampleSeries[]): Sample[] {
  const pairs = pairReadings(first!.readings, second?.readings ?? []);
  const gaps = Float64Array.from(pairs, ([one, other]) => other.phaseRad - one.phaseRad);
  const offsetRad = circularMeans(gaps, new Int32Array(gaps.length), 1)[0]!;
  const partners = new Map(pairs);
  const samples = first!.readings.map((sample) => {
    const otherRad = partners.has(sample) ? partners.get(sample)!.phaseRad - offsetRad : sample.phaseRad;
    const [re, im] = [
      Math.cos(sample.phaseRad) + Math.cos(otherRad),
      Math.sin(sample.phaseRad) + Math.sin(otherRad),
    ];
    return { ...sample, phaseRad: Math.atan2(im, re) };
  });
  const stride = Math.ceil(samples.length / MOST_PHASORS);
  return samples.sort((a, b) => a.timeMjd - b.timeMjd).filter((_, at) => at % stride === 0);
}

function phasorSets(series: readonly SampleSeries[]): TimedPhasor[][] {
  const fullestFirst = [...series].sort((a, b) => b.readings.length - a.readings.length);
  return frequenciesOf(fullestFirst)
    .slice(0, MOST_FREQUENCIES)
    .map((frequencyHz) => {
      const wavenumber = wavenumberOf(frequencyHz);
      return merged(fullestFirst.filter((one) => one.frequencyHz === frequencyHz)).map((sample) => ({
        phaseRad: sample.phaseRad,
        radPerM: scale(directionOf(sample), wavenumber),
        radPerRate: sample.timeDays * wavenumber,
      }));
    });
}

/** The changes from each scan to the next, which a drift hardly touches. */
function changes(phasors: readonly Phasor[]): Phasor[] {
  return phasors.slice(1).map(({ phaseRad, radPerM }, at) => ({
    phaseRad: phaseRad - phasors[at]!.phaseRad,
    radPerM: subtract(radPerM, phasors[at]!.radPerM),
  }));
}

/** The drift, in metres a day, that best lines up the phases that a position leaves. */
function bestRate(sets: readonly (readonly TimedPhasor[])[], positionM: Vector): number {
  const spanRad = Math.max(...sets.map((set) => set.at(-1)!.radPerRate - set[0]!.radPerRate));
  let best = { rate: 0, power: 0 };
  for (let turns = -MOST_DRIFT_TURNS; turns <= MOST_DRIFT_TURNS; turns += 0.25) {
    const rate = (turns * TURN_RAD) / spanRad;
    let power = 0;
    for (const set of sets) {
      let [re, im] = [0, 0];
      for (const { phaseRad, radPerM, radPerRate } of set) {
        const restRad = phaseRad - dot(radPerM, positionM) - radPerRate * rate;
        re += Math.cos(restRad);
        im += Math.sin(restRad);
      }
      power += (re * re + im * im) / set.length;
    }
    if (power > best.power) best = { rate, power };
  }
  return best.rate;
}

/** Likely parameters within about five wavelengths of a position. */
export function startsNear(centreM: Vector, series: readonly SampleSeries[], terms: Terms): Float64Array[] {
  const sets = phasorSets(series);
  const stepM = TURN_RAD / wavenumberOf(Math.max(...frequenciesOf(series))) / STEPS_PER_WAVELENGTH;
  const positions = gridPeaks(sets, centreM, stepM, PEAKS);
  if (terms.fitDelayRate) positions.push(centreM, ...gridPeaks(sets.map(changes), centreM, stepM, 1));
  return positions.map((positionM) => {
    const start = new Float64Array(termCount(terms));
    start.set(positionM);
    if (terms.fitDelayRate) start[start.length - 1] = bestRate(sets, positionM);
    return start;
  });
}
