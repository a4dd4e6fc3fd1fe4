import { useCallback, useMemo } from 'react';
import { labelOf, rowOf } from '@/api/locit/rows';
import type { Antenna, Solution, Track } from '@/api/locit/types';
import { Chart, usePlotTheme } from '../plots';
import { Empty, fixed, Notice, Panel, type Size } from '../ui';
import { delayOption, skyOption, trackCsv } from './track-plots';

function DelayChart({ track }: { readonly track: Track }) {
  const theme = usePlotTheme();
  const option = useCallback((size: Size) => delayOption(track, size, theme), [track, theme]);
  return (
    <Chart
      label="Delays, model and residuals against time, elevation, hour angle and declination"
      option={option}
    />
  );
}

function SkyChart({ track, antenna }: { readonly track: Track; readonly antenna: Antenna }) {
  const theme = usePlotTheme();
  const option = useMemo(() => skyOption(track, antenna, theme), [track, antenna, theme]);
  return <Chart label="Azimuth and elevation of the samples" option={option} />;
}

function picoseconds(ns: number, errorNs: number | null): string {
  const errorPs = 1000 * (errorNs ?? NaN);
  const decimals = errorPs > 0 && errorPs < 0.1 ? 3 : 1;
  return `${fixed(1000 * ns, decimals)} ± ${fixed(errorPs, decimals)}`;
}

function factsOf(solution: Solution): string {
  const { delay, delayError, rate, rateError, outliers, unwrapped } = rowOf(solution);
  const facts = [
    labelOf(solution),
    delay !== null && `fixed delay ${picoseconds(delay, delayError)} ps`,
    rate !== null && `rate ${picoseconds(rate, rateError)} ps/h`,
    outliers && `outliers ${outliers}`,
    unwrapped && `unwrapped ${unwrapped}`,
  ];
  return facts.filter(Boolean).join(' · ');
}

interface AntennaPanelsProps {
  readonly solution: Solution;
  readonly exportName: string;
  readonly caption: string;
}

export function AntennaPanels({ solution, exportName, caption }: AntennaPanelsProps) {
  const { antenna, fit, reason } = solution;
  const csv = fit ? () => trackCsv(fit.track, caption) : undefined;
  return (
    <>
      <Panel
        area="sky"
        title="Sky coverage"
        subtitle={labelOf(solution)}
        exportName={`${exportName}-sky`}
        caption={caption}
      >
        {fit ? <SkyChart track={fit.track} antenna={antenna} /> : <Empty>No samples were fitted.</Empty>}
      </Panel>
      <Panel
        area="delays"
        title="Delays"
        subtitle={factsOf(solution)}
        exportName={`${exportName}-delays`}
        caption={caption}
        csv={csv}
      >
        {fit?.warning && <Notice tone="warning">{fit.warning}</Notice>}
        {fit ? (
          <DelayChart track={fit.track} />
        ) : (
          <Empty title={`${antenna.name} has no solution`}>{reason}</Empty>
        )}
      </Panel>
    </>
  );
}
