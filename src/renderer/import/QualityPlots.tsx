import { useMemo } from 'react';
import { findingsOf, type QualityReport } from '@/api/import/quality';
import { Chart, type ChartOption, ImagePlot, usePlotTheme, ZOOM_X } from '../plots';

interface PlotProps {
  readonly report: QualityReport;
  readonly selected: number;
  readonly onSelect: (channel: number) => void;
}

const decibels = (power: number) => (power > 0 ? 10 * Math.log10(power) : NaN);
export const densityUnit = ({ unit }: QualityReport): string => `dB ${unit ? `${unit}²` : 'units²'}/MHz`;

export function RmsChart({ report: { channels, unit }, selected, onSelect }: PlotProps) {
  const theme = usePlotTheme();
  const option = useMemo<ChartOption>(() => {
    const colourOf = (at: number) => {
      if (at === selected) return theme.highlight;
      return findingsOf(channels[at]!).length > 0 ? theme.warning : theme.accent;
    };
    return {
      xAxis: { type: 'category', name: 'Channel', data: channels.map(({ channel }) => channel) },
      yAxis: { name: unit ? `rms (${unit})` : 'rms', nameGap: 40, min: 0 },
      tooltip: {},
      dataZoom: ZOOM_X,
      series: [
        {
          type: 'scatter',
          data: channels.map(({ rms }, at) => ({
            value: rms ?? NaN,
            symbolSize: at === selected ? 10 : 5,
            itemStyle: { color: colourOf(at), opacity: 1 },
          })),
        },
      ],
    };
  }, [channels, unit, selected, theme]);
  return (
    <Chart label="Rms of each channel" option={option} onClick={({ dataIndex }) => onSelect(dataIndex)} />
  );
}

/** One channel against the median of those like it. */
export function SpectrumChart({ report, selected }: Omit<PlotProps, 'onSelect'>) {
  const theme = usePlotTheme();
  const option = useMemo<ChartOption>(() => {
    const {
      geometry,
      spectra: { stepMhz, count, power },
    } = report;
    const { label, pol, subarray } = geometry[selected]!;
    const alike = [...geometry.keys()].filter(
      (at) => geometry[at]!.pol === pol && geometry[at]!.subarray === subarray,
    );
    const line = (name: string, members: number[], color: string) => ({
      type: 'line' as const,
      name,
      color,
      showSymbol: false,
      data: Array.from({ length: count }, (_, bin) => {
        const values = members
          .map((at) => power[at * count + bin]!)
          .filter(Number.isFinite)
          .sort((a, b) => a - b);
        return [bin * stepMhz, decibels(values[values.length >> 1] ?? NaN)];
      }),
    });
    return {
      xAxis: { name: 'Frequency (MHz)', min: 0, max: Math.round((count - 1) * stepMhz) },
      yAxis: { name: densityUnit(report), nameGap: 40, scale: true },
      legend: {},
      dataZoom: ZOOM_X,
      series: [
        line(`Median${pol ? ` of ${pol}` : ''}`, alike, theme.muted),
        line(`Channel ${label}`, [selected], theme.highlight),
      ],
    };
  }, [report, selected, theme]);
  return <Chart label="Mean spectrum" option={option} />;
}

export function SpectraImage({ report, onSelect }: Omit<PlotProps, 'selected'>) {
  const {
    channels,
    spectra: { stepMhz, count, power },
  } = report;
  const values = useMemo(() => power.map(decibels), [power]);
  const x = useMemo(() => ({ name: 'Frequency (MHz)', start: 0, step: stepMhz, count }), [stepMhz, count]);
  const y = useMemo(() => ({ name: 'Channel index', start: 0, step: 1, count: channels.length }), [channels]);
  return (
    <ImagePlot
      label="Mean spectrum of every channel"
      values={values}
      x={x}
      y={y}
      colourLabel={densityUnit(report)}
      readout={({ row }) => `Channel ${channels[row]!.channel}`}
      onPick={({ row }) => onSelect(row)}
    />
  );
}
