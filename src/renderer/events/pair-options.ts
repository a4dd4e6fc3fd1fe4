import type { EventFrame, PairAnalysis } from '@/api/events/frame';
import type { ChartOption, PlotTheme } from '../plots';
import { traceAxes } from './sum-options';
import { extentOf, type Span, spanOf, traceSeries } from './traces';
import { pulseSpan, recordedArrivalNs } from './waveform-scene';

const union = (spans: readonly Span[]): Span => [Math.min(...spans.flat()), Math.max(...spans.flat())];

/** About the pulse at both antennas, or the whole of both records. */
export function pairSpan(
  frame: EventFrame,
  { channels, waveforms }: PairAnalysis,
  aroundPulse: boolean,
): Span {
  const spans = channels.map((channel, end) => {
    const recordedNs = aroundPulse ? recordedArrivalNs(frame, channel) : null;
    const trace = waveforms[end]!;
    return recordedNs === null
      ? spanOf(trace)
      : pulseSpan(recordedNs - frame.channels[channel]!.delayNs, trace.step);
  });
  return union(spans);
}

export function pairWaveformsOption(
  { waveforms }: PairAnalysis,
  { labels, unit, span }: { readonly labels: readonly string[]; readonly unit: string; readonly span: Span },
  theme: PlotTheme,
): ChartOption {
  const [low, high] = union(waveforms.map((trace) => extentOf(trace)));
  const margin = 0.05 * (high - low);
  return {
    ...traceAxes(
      { name: 'Time at the antenna (ns)', span },
      { name: unit, span: [low - margin, high + margin] },
    ),
    legend: {},
    series: waveforms.map((trace, at) =>
      traceSeries(trace, {
        name: labels[at],
        colour: at === 0 ? theme.accent : theme.highlight,
        width: 1,
        opacity: 0.85,
      }),
    ),
  };
}

export function correlationOption(
  { correlation, expectedNs, peak }: PairAnalysis,
  theme: PlotTheme,
): ChartOption {
  const [low, high] = extentOf(correlation);
  const limit = 1.15 * Math.max(high, -low);
  const span = spanOf(correlation);
  return {
    ...traceAxes(
      { name: 'Arrival at the first less at the second (ns)', span },
      { name: 'Correlation', span: [-limit, limit] },
    ),
    series: [
      traceSeries(correlation, { colour: theme.text, width: 1 }),
      {
        type: 'scatter',
        silent: true,
        data: [[peak.delayNs, peak.correlation]],
        color: theme.highlight,
        markLine: {
          symbol: 'none',
          lineStyle: { color: theme.accent },
          label: {
            formatter: 'expected',
            position: 'insideStartBottom',
            offset: [0, -8],
            rotate: 0,
            align: 'left',
            verticalAlign: 'bottom',
            color: theme.accent,
            fontSize: 10,
          },
          data: expectedNs === null ? [] : [{ xAxis: expectedNs }],
        },
      },
    ],
  };
}
