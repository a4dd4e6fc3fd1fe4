import type { PolarisedSum } from '@/api/events/coherent-sum';
import type { Trace } from '@/api/events/frame';
import { type ChartOption, WITHOUT_END_LABELS, ZOOM_X } from '../plots';
import { significant } from '../ui';
import { extentOf, type Span, spanOf, traceSeries } from './traces';

/** Interpolated samples before and after the peak, when the plot follows the pulse. */
const PULSE_SAMPLES = [240, 400] as const;
const DECIBELS_SHOWN = 50;

type ColourOf = (pol: string | null) => string;

/** Axes with fixed limits, which `traceSeries` needs, and a zoom along x. */
export function traceAxes(x: { name: string; span: Span }, y: { name: string; span: Span }): ChartOption {
  const axis = ({ name, span: [min, max] }: typeof x) => ({
    name,
    ...(max > min && { min, max }),
    axisLabel: { ...WITHOUT_END_LABELS, formatter: (value: number) => significant(value, 6) },
  });
  return {
    grid: { left: 52, right: 12, top: 8, bottom: 36, outerBoundsMode: 'none' },
    xAxis: axis(x),
    yAxis: { ...axis(y), nameGap: 36, splitNumber: 3 },
    dataZoom: ZOOM_X,
  };
}

export function waveformOption(
  sums: readonly PolarisedSum[],
  aroundPulse: boolean,
  unit: string,
  colourOf: ColourOf,
): ChartOption {
  const strongest = sums.reduce((best, sum) => (sum.peakEnvelope > best.peakEnvelope ? sum : best));
  const { axis, peakTimeNs, peakEnvelope } = strongest;
  const timed = (values: Float32Array): Trace => ({ first: axis.firstNs, step: axis.stepNs, values });
  const span: Span = aroundPulse
    ? [peakTimeNs - PULSE_SAMPLES[0] * axis.stepNs, peakTimeNs + PULSE_SAMPLES[1] * axis.stepNs]
    : spanOf(timed(strongest.waveform));
  return {
    ...traceAxes(
      { name: 'Time at the origin (ns)', span },
      { name: `Sum (${unit})`, span: [-1.08 * peakEnvelope, 1.08 * peakEnvelope] },
    ),
    series: [...sums.filter((sum) => sum !== strongest), strongest].flatMap(({ pol, waveform, envelope }) => [
      traceSeries(timed(envelope), { colour: colourOf(pol), width: 1, opacity: 0.4 }),
      traceSeries(timed(waveform), { colour: colourOf(pol), width: 1 }),
    ]),
  };
}

/** Averages the power in groups of bins, so that the eye sees the shape and not the noise of each bin. */
function smoothed(powerDb: Float32Array, stepMhz: number): Trace {
  const group = Math.max(1, Math.floor(powerDb.length / 200));
  const values = new Float32Array(Math.floor(powerDb.length / group)).map((_, at) => {
    const power = powerDb
      .subarray(at * group, (at + 1) * group)
      .reduce((sum, db) => sum + 10 ** (db / 10), 0);
    return 10 * Math.log10(power / group);
  });
  return { first: (stepMhz * (group - 1)) / 2, step: stepMhz * group, values };
}

export function spectrumOption(sums: readonly PolarisedSum[], unit: string, colourOf: ColourOf): ChartOption {
  const spectra = sums.map(({ pol, stepMhz, powerDb, incoherentDb }) => ({
    colour: colourOf(pol),
    power: smoothed(powerDb, stepMhz),
    incoherent: smoothed(incoherentDb, stepMhz),
  }));
  const top = Math.max(...spectra.map(({ power }) => extentOf(power)[1])) + 3;
  const { stepMhz, powerDb } = sums[0]!;
  return {
    ...traceAxes(
      { name: 'Frequency (MHz)', span: [0, stepMhz * (powerDb.length - 1)] },
      { name: `dB ${unit}²/MHz`, span: [top - DECIBELS_SHOWN, top] },
    ),
    series: spectra.flatMap(({ colour, power, incoherent }) => [
      traceSeries(incoherent, { colour, width: 1, opacity: 0.35 }),
      traceSeries(power, { colour, width: 1 }),
    ]),
  };
}
