import type { PolarisedSum } from '@/api/events/coherent-sum';
import type { Trace } from '@/api/events/frame';
import { type ChartOption, WITHOUT_END_LABELS, ZOOM_X } from '../plots';
import { significant } from '../ui';
import { averaged, extentOf, type Span, spanOf, traceSeries } from './traces';

/** Interpolated samples before and after the peak, when the plot follows the pulse. */
const PULSE_SAMPLES = [240, 400] as const;
const SPECTRUM_POINTS = 256;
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
    grid: { left: 56, right: 12, top: 8, bottom: 36, outerBoundsMode: 'none' },
    xAxis: axis(x),
    yAxis: { ...axis(y), nameGap: 38, splitNumber: 3 },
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

export function spectrumOption(sums: readonly PolarisedSum[], unit: string, colourOf: ColourOf): ChartOption {
  const spectra = sums.map(({ pol, stepMhz, powerDb, incoherentDb }) => ({
    colour: colourOf(pol),
    power: averaged({ first: 0, step: stepMhz, values: powerDb }, SPECTRUM_POINTS),
    incoherent: averaged({ first: 0, step: stepMhz, values: incoherentDb }, SPECTRUM_POINTS),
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
