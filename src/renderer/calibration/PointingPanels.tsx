import type { ScatterSeriesOption } from 'echarts';
import { type ReactNode, useMemo } from 'react';
import type { PulseReport } from '@/api/calibration/report';
import { Chart, type ChartOption, type PlotTheme, usePlotTheme, ZOOM_X } from '../plots';
import { Panel, PanelGrid, significant } from '../ui';
import { colourOf, MOMENT_NAMES, MOMENTS } from './axes';
import type { Shown } from './selection';
import { SkymapPanels } from './SkymapPanels';

/** A logarithmic axis cannot show the exact zero of a perfect pulse. */
const SMALLEST_DEG = 1e-5;

function errorsOption(
  pulses: readonly PulseReport[],
  picked: PulseReport | undefined,
  theme: PlotTheme,
): ChartOption {
  const pointOf = (pulse: PulseReport, moment: 'before' | 'after') => [
    pulse.phiDeg,
    Math.max(pulse.pointingErrorDeg[moment], SMALLEST_DEG),
  ];
  const marks = picked && pulses.includes(picked) ? MOMENTS.map((moment) => pointOf(picked, moment)) : [];
  const rings: ScatterSeriesOption = {
    type: 'scatter',
    silent: true,
    symbolSize: 12,
    itemStyle: { color: 'transparent', borderColor: theme.highlight, borderWidth: 2 },
    data: marks,
  };
  return {
    legend: {},
    tooltip: {
      formatter(point) {
        const { label, pointingErrorDeg } = pulses[(point as { dataIndex: number }).dataIndex]!;
        return `${label}\n${significant(pointingErrorDeg.before, 2)}° → ${significant(pointingErrorDeg.after, 2)}°`;
      },
    },
    dataZoom: ZOOM_X,
    xAxis: { name: 'Source azimuth φ (°)', min: 0, max: 360, interval: 45 },
    yAxis: { type: 'log', name: 'Error (°)', nameGap: 40 },
    series: [
      ...MOMENTS.map((moment) => ({
        type: 'scatter' as const,
        name: MOMENT_NAMES[moment],
        color: colourOf(theme, moment),
        large: true,
        symbolSize: pulses.length > 1000 ? 2 : 6,
        data: pulses.map((pulse) => pointOf(pulse, moment)),
      })),
      rings,
    ],
  };
}

function ErrorsPanel({ shown }: { readonly shown: Shown }) {
  const theme = usePlotTheme();
  const { overview, pulse: picked, pickPulse } = shown;
  const pulses = useMemo(
    () => overview.pulses.filter(({ pointingErrorDeg }) => Number.isFinite(pointingErrorDeg.after)),
    [overview],
  );
  const option = useMemo(() => errorsOption(pulses, picked, theme), [pulses, picked, theme]);
  return (
    <Panel
      area="errors"
      title="Pointing error"
      subtitle={`each event with a fit that left it out${shown.overview.fits.length > 1 ? '; rms over the polarisations' : ''}`}
      {...shown.exported('pointing')}
    >
      <Chart
        label="Pointing error of each event, before and after"
        option={option}
        onClick={({ dataIndex }) => pickPulse(pulses[dataIndex]!.label)}
      />
    </Panel>
  );
}

export function PointingPanels({ shown, list }: { readonly shown: Shown; readonly list: ReactNode }) {
  const hasWaveforms = shown.overview.pulses.some(({ input }) => input >= 0);
  const areas = [hasWaveforms ? 'list before after' : 'list errors errors', 'list errors errors'];
  return (
    <PanelGrid columns="490px 1fr 1fr" rows="1.5fr 1fr" areas={areas}>
      {list}
      {hasWaveforms && <SkymapPanels shown={shown} />}
      <ErrorsPanel shown={shown} />
    </PanelGrid>
  );
}
