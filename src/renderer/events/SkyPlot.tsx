import type { SeriesOption } from 'echarts';
import { type ComponentProps, useMemo } from 'react';
import { toCsv } from '@/api/csv';
import type { SkyImage } from '@/api/events/frame';
import type { Direction } from '@/api/events/types';
import type { Skymap } from '@/api/pointing/methods';
import { wrapDeg } from '@/science/geometry/vectors';
import { type ImageCell, ImagePlot, type Limits } from '../plots';
import { significant } from '../ui';
import { useViewState } from '../workspace';
import { markSeries, type SkyMark } from './sky-marks';

type Passed = 'label' | 'colourLabel' | 'colourMap' | 'limits' | 'onLimitsChange' | 'bare' | 'equalAspect';

interface SkyPlotProps extends Pick<ComponentProps<typeof ImagePlot>, Passed> {
  readonly image: SkyImage;
  /** Memoise them, and `lines`. */
  readonly marks: readonly SkyMark[];
  readonly lines?: readonly SeriesOption[];
  /** The name of the strip that shows the azimuth mask. Without it there is none. */
  readonly maskName?: string;
  readonly onPick?: (direction: Direction) => void;
}

export const COMBINED = { sum: 'Summed correlation', mean: 'Mean correlation' };

const degrees = (angleDeg: number) => significant(angleDeg, 8);
const formatPhi = (phiDeg: number) => degrees(wrapDeg(phiDeg));

function axisOf(nodes: Float64Array) {
  const step = nodes.length > 1 ? (nodes.at(-1)! - nodes[0]!) / (nodes.length - 1) : 1;
  return { start: nodes[0]!, step, count: nodes.length };
}

/** Values over the sky, with the zenith up and masked azimuths hatched. */
export function SkyPlot({ image, marks, lines, maskName, onPick, ...passed }: SkyPlotProps) {
  const { grid, values, coverage } = image;
  const masked = useMemo(() => {
    if (!coverage.includes(0)) return undefined;
    return new Uint8Array(values.length).map((_, node) => Number(coverage[node % coverage.length] === 0));
  }, [values, coverage]);
  const overlays = useMemo(() => [...(lines ?? []), markSeries(marks, grid)], [lines, marks, grid]);
  const beneath = useMemo(
    () => (maskName === undefined ? undefined : { name: maskName, values: coverage }),
    [maskName, coverage],
  );

  function readout({ x, y, value, masked: isMasked, column }: ImageCell): string {
    const level = isMasked ? 'masked' : significant(value, 3);
    const pairs = maskName === 'Pairs' ? `  ·  ${coverage[column]!} pairs` : '';
    return `φ ${formatPhi(x)}°  θ ${degrees(y)}°  elevation ${degrees(90 - y)}°  ·  ${level}${pairs}`;
  }

  return (
    <ImagePlot
      {...passed}
      values={values}
      masked={masked}
      x={{
        name: 'Azimuth φ (°)',
        ...axisOf(grid.phiDeg),
        format: formatPhi,
        interval: grid.phiDeg.at(-1)! - grid.phiDeg[0]! > 180 ? 30 : undefined,
      }}
      y={{ name: 'Zenith angle θ (°)', ...axisOf(grid.thetaDeg), inverse: true }}
      overlays={overlays}
      beneath={beneath}
      readout={readout}
      onPick={({ x, y }) =>
        onPick?.({ phiDeg: wrapDeg(Number(x.toFixed(6))), thetaDeg: Number(y.toFixed(6)) })
      }
    />
  );
}

/** An event's whole map. Colour limits that are typed or locked hold for the next event too. */
export function SkymapPlot({
  map,
  ...rest
}: { readonly map: Skymap } & Pick<SkyPlotProps, 'marks' | 'onPick'>) {
  const [limits, setLimits] = useViewState<Limits | null>('event.limits', null);
  return (
    <SkyPlot
      label="Skymap"
      image={map}
      maskName="Pairs"
      colourLabel={COMBINED[map.combine]}
      limits={limits}
      onLimitsChange={setLimits}
      {...rest}
    />
  );
}

/** A row per node. A masked node has no value. */
export function skyCsv(
  { grid, values, coverage }: SkyImage,
  valueName: string,
  comments: readonly string[],
): string {
  const columns = grid.phiDeg.length;
  const rows = Array.from(values, (value, node) => {
    const pairs = coverage[node % columns]!;
    return [
      grid.thetaDeg[Math.floor(node / columns)],
      wrapDeg(grid.phiDeg[node % columns]!),
      pairs > 0 ? value : null,
      pairs,
    ];
  });
  return toCsv(['theta_deg', 'phi_deg', valueName, 'pairs'], rows, comments);
}
