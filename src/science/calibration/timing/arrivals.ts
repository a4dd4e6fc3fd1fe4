import { createRows, transformRows } from '../../signal/fast-fourier';
import { withScratch } from '../../signal/kernels';
import { sum, sumOfProducts } from '../../fit/statistics';
import { advance, align, type Piece, templateOf } from './align';
import { resampled } from './noise';
import { envelopePeaks } from './search';
import { meanFrequency, spectrumAt, spectrumOf, waveformOf } from './spectra';
import { samplesOf, type Traces, tracesOf } from './trace';
import { type Burst, burstOf, burstsAt, cut, type Samples, windowAbout } from './window';

/** In samples. The time is from the record's first sample to a point of the pulse that is the same in all. */
export interface Arrival {
  readonly time: number;
  readonly sigma: number;
  readonly correlation: number;
  readonly period: number;
}

type Timing = Arrival | 'no-pulse' | 'inverted';

/** The pulse's shape, and the window that holds it. */
interface Template {
  readonly samples: Float64Array;
  readonly taper: Float64Array;
  readonly radPerSample: number;
}

/** Sigmas beyond the highest that noise is expected to reach somewhere in a record. */
const DETECTION_MARGIN = 2;
/** A pulse whose phase is further than this from the others' is upside down. */
const INVERTED_RAD = 0.75 * Math.PI;
/** A pulse is cut off by an end of the record if it lacks more than this share of the template's energy. */
const MOST_CUT_OFF = 0.02;
const SHORTEST_WINDOW = 8;

const varianceOf = (density: Float64Array) => sum(density) / density.length;

function templateFrom(samples: Samples, burst: Burst, longest: number): Template {
  const radPerSample = meanFrequency(spectrumOf(samples.subarray(burst.first, burst.end), samples.length));
  const { first, taper } = windowAbout(burst, (2 * Math.PI) / radPerSample, [SHORTEST_WINDOW, longest]);
  const piece = new Float64Array(taper.length);
  cut(samples, first, taper, piece);
  const gain = 1 / Math.sqrt(sumOfProducts(piece, piece));
  return { samples: piece.map((value) => value * gain), taper, radPerSample };
}

interface Located extends Piece {
  /** The sample of the record at which its window starts. */
  readonly first: number;
  readonly isInverted: boolean;
}

/** Searches whole records, so that nothing rests on the survey or on the stated cable delays. */
function locate(traces: Traces, { samples, taper, radPerSample }: Template): Located[] {
  const [size, width] = [traces.size, taper.length];
  const middle = sum(samples.map((value, at) => at * value ** 2));
  const peaks = envelopePeaks(traces, samples, radPerSample);
  const crests = peaks.map(
    ({ lag, phaseRad }) => lag - phaseRad / radPerSample - (lag + middle >= size ? size : 0),
  );
  const rows = createRows(peaks.length, width);
  crests.forEach((crest, row) =>
    cut(samplesOf(traces, row), Math.round(crest), taper, rows.re.subarray(row * width)),
  );
  transformRows(rows);

  return crests.map((crest, row) => {
    const spectrum = spectrumAt(rows, row);
    // The pulse lies in the window's flat top, so the noise that moves it is not tapered.
    const noise = resampled(traces.densities[row]!, width / 2 + 1, width);
    const isInverted = Math.abs(peaks[row]!.phaseRad) > INVERTED_RAD;
    const piece = {
      first: Math.round(crest),
      spectrum,
      noise,
      lag: 0,
      weight: Math.sqrt(sumOfProducts(spectrum, spectrum) / width),
      isInverted,
    };
    advance(piece, crest - piece.first);
    return piece;
  });
}

function isCutOff({ samples }: Template, first: number, count: number): boolean {
  if (first >= 0 && first + samples.length <= count) return false;
  const missing = samples.filter((_, at) => first + at < 0 || first + at >= count);
  return sum(missing.map((value) => value * value)) > MOST_CUT_OFF;
}

/** The coherent sum of the channels that match a rough template. */
function refined(traces: Traces, rough: Template, faintest: number): Template {
  let pieces = locate(traces, rough);
  const countOf = (isInverted: boolean) => pieces.filter((piece) => piece.isInverted === isInverted).length;
  // If the channel that gave the rough one is the odd one out, the others say which way up the pulse is.
  if (countOf(true) > countOf(false))
    pieces = locate(traces, { ...rough, samples: rough.samples.map((value) => -value) });
  pieces = pieces.filter(({ isInverted }) => !isInverted);
  if (pieces.length < 2) return rough;
  align(pieces, faintest);
  const noiseVariance = sum(pieces.map(({ weight }) => weight ** 2)) * varianceOf(traces.densities[0]!);
  const samples = waveformOf(templateOf(pieces));
  return templateFrom(samples, burstOf(samples, noiseVariance), traces.size);
}

function timeTraces(traces: Traces): Timing[] {
  const faintest = Math.sqrt(2 * Math.log(traces.count)) + DETECTION_MARGIN;
  const bursts = burstsAt(traces.rows, traces.size, traces.densities.map(varianceOf));
  // The second clearest, where there are enough: a glitch in one channel may outshine the pulse.
  const ranked = [...bursts.keys()].sort((a, b) => bursts[b]!.energy - bursts[a]!.energy);
  const clearest = ranked[ranked.length > 3 ? 1 : 0]!;
  const rough = templateFrom(samplesOf(traces, clearest), bursts[clearest]!, traces.size);
  const template = refined(traces, rough, faintest - DETECTION_MARGIN / 2);

  const pieces = locate(traces, template);
  const matches = align(pieces, faintest);
  return pieces.map(({ first, lag, isInverted }, at) => {
    const { sigma, significance, correlation } = matches[at]!;
    if (!(significance >= faintest) || isCutOff(template, first, traces.count)) return 'no-pulse';
    return isInverted
      ? 'inverted'
      : { time: first + lag, sigma, correlation, period: (2 * Math.PI) / template.radPerSample };
  });
}

/**
 * Times one pulse in the records of one event and polarisation. Its shape is learnt from the records:
 * first from the clearest, then from their coherent sum.
 */
export function timeArrivals(records: readonly Float32Array[]): Timing[] {
  return withScratch(() => timeTraces(tracesOf(records)));
}
