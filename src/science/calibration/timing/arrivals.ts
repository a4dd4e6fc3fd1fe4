import { realSamples, realSpectrum } from '../../signal/fourier';
import { sum } from '../statistics';
import { align, type Match, type Piece, templateOf } from './align';
import { resampled } from './noise';
import { crossSpectrum, envelopePeak, meanFrequency } from './spectra';
import { type Trace, tracesOf } from './trace';
import { burstOf, cut, type Window, windowAbout } from './window';

/** In samples. The time is from the record's first sample to a point of the pulse that is the same in all. */
export interface Arrival {
  readonly time: number;
  readonly sigma: number;
  readonly correlation: number;
  readonly period: number;
}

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
/** Or cut off by an end of the record, if it lacks more than this share of the template's energy. */
const MOST_CUT_OFF = 0.02;

const varianceOf = ({ density }: Trace) => sum(density) / density.length;

function templateFrom(samples: Float64Array, noiseVariance: number, longest: number): Template {
  const burst = burstOf(samples, noiseVariance);
  const core = samples.subarray(burst.first, burst.end);
  const radPerSample = meanFrequency(realSpectrum(core, longest));
  const { first, taper }: Window = windowAbout(burst, (2 * Math.PI) / radPerSample, longest);
  return { samples: cut(samples, first, taper), taper, radPerSample };
}

interface Located extends Piece {
  /** The sample of the record at which its window starts. */
  readonly first: number;
  readonly isInverted: boolean;
}

/** Searches whole records, so that nothing rests on the survey or on the stated cable delays. */
function locate(traces: readonly Trace[], { samples, taper, radPerSample }: Template): Located[] {
  const size = traces[0]!.samples.length;
  const sought = realSpectrum(samples, size);
  const middle = sum(samples.map((value, at) => at * value ** 2)) / sum(samples.map((value) => value ** 2));
  return traces.map((trace) => {
    const peak = envelopePeak(crossSpectrum(trace.spectrum, sought), radPerSample);
    const crest = peak.lag - peak.phaseRad / radPerSample - (peak.lag + middle >= size ? size : 0);
    const first = Math.round(crest);
    const spectrum = realSpectrum(cut(trace.samples, first, taper), taper.length);
    // The pulse lies in the window's flat top, so the noise that moves it is not tapered.
    const noise = resampled(trace.density, spectrum.length / 2).map((density) => density * taper.length);
    const weight = Math.sqrt(sum(spectrum.map((part) => part ** 2)) / taper.length);
    return {
      first,
      spectrum,
      noise,
      lag: crest - first,
      weight,
      isInverted: Math.abs(peak.phaseRad) > INVERTED_RAD,
    };
  });
}

function isCutOff({ samples }: Template, first: number, count: number): boolean {
  const energies = samples.map((value) => value ** 2);
  const missing = sum(energies.filter((_, at) => first + at < 0 || first + at >= count));
  return missing > MOST_CUT_OFF * sum(energies);
}

function refined(traces: readonly Trace[], template: Template, faintest: number): Template {
  let pieces = locate(traces, template);
  const upright = pieces.filter(({ isInverted }) => !isInverted);
  const inverted = pieces.filter(({ isInverted }) => isInverted);
  // If the channel that gave the template is the odd one out, the others give the next.
  if (inverted.length > upright.length) {
    pieces = locate(traces, { ...template, samples: template.samples.map((value) => -value) });
  }
  pieces = pieces.filter(({ isInverted }) => !isInverted);
  if (pieces.length < 2) return template;
  align(pieces, faintest);
  const noiseVariance = sum(pieces.map(({ weight }) => weight ** 2)) * varianceOf(traces[0]!);
  return templateFrom(realSamples(templateOf(pieces)), noiseVariance, traces[0]!.samples.length);
}

/**
 * Times one pulse in the records of one event and polarisation. Its shape is learnt from the records:
 * first from the clearest, then from their coherent sum.
 */
export function timeArrivals(records: readonly Float32Array[]): (Arrival | 'no-pulse' | 'inverted')[] {
  const traces = tracesOf(records);
  const faintest = Math.sqrt(2 * Math.log(records[0]!.length)) + DETECTION_MARGIN;
  const clarity = traces.map((trace) => burstOf(trace.samples, varianceOf(trace)).energy);
  const clearest = traces[clarity.indexOf(Math.max(...clarity))]!;
  const rough = templateFrom(clearest.samples, varianceOf(clearest), clearest.samples.length);
  const template = refined(traces, rough, faintest - DETECTION_MARGIN / 2);

  const pieces = locate(traces, template);
  const matches = align(pieces, faintest);
  return pieces.map(({ first, isInverted }, at) => {
    const { lag, sigma, significance, correlation }: Match = matches[at]!;
    if (significance < faintest || isCutOff(template, first, traces[at]!.count)) return 'no-pulse';
    return isInverted
      ? 'inverted'
      : { time: first + lag, sigma, correlation, period: (2 * Math.PI) / template.radPerSample };
  });
}
