import { type ComponentProps, useMemo } from 'react';
import { columnsToCsv } from '@/api/csv';
import { type ColourMap, ImagePlot, type Limits, usePlotTheme } from '../plots';
import { Panel } from '../ui';

/** Square, with zero in the middle pixel. */
export interface SquareImage {
  readonly values: Float64Array;
  readonly quantity: string;
  readonly axes: readonly [x: string, y: string];
  readonly pixel: number;
  readonly colourMap?: ColourMap;
  readonly limits?: Limits;
  /** Of a circle to draw: the rim of the dish. */
  readonly rimRadius?: number;
  /** Hatches the pixels without a value, which are left out and not missing. */
  readonly masksBlanks?: boolean;
}

const RIM_STEPS = 120;

export function SquareImagePanel({
  image,
  ...panel
}: { readonly image: SquareImage } & ComponentProps<typeof Panel>) {
  const { values, quantity, axes, pixel, colourMap, limits, rimRadius, masksBlanks } = image;
  const theme = usePlotTheme();
  const count = Math.sqrt(values.length);
  const axis = { start: (-pixel * (count - 1)) / 2, step: pixel, count };
  const overlays = useMemo(() => {
    if (rimRadius === undefined) return undefined;
    const angles = Array.from({ length: RIM_STEPS + 1 }, (_, step) => (2 * Math.PI * step) / RIM_STEPS);
    const data = angles.map((angle) => [rimRadius * Math.cos(angle), rimRadius * Math.sin(angle)]);
    return [
      {
        type: 'line' as const,
        data,
        silent: true,
        lineStyle: { color: theme.muted, width: 1, type: 'dashed' as const },
      },
    ];
  }, [rimRadius, theme]);
  const masked = useMemo(
    () => (masksBlanks ? values.map((value) => Number(Number.isNaN(value))) : undefined),
    [values, masksBlanks],
  );
  const csv = () =>
    columnsToCsv(
      {
        [axes[0]]: values.map((_, at) => axis.start + pixel * (at % count)),
        [axes[1]]: values.map((_, at) => axis.start + pixel * Math.floor(at / count)),
        [quantity]: values,
      },
      [panel.caption ?? ''],
    );
  return (
    <Panel {...panel} csv={csv}>
      <ImagePlot
        key={quantity}
        label={panel.title}
        values={values}
        masked={masked}
        x={{ name: axes[0], ...axis }}
        y={{ name: axes[1], ...axis }}
        colourLabel={quantity}
        colourMap={colourMap}
        limits={limits}
        overlays={overlays}
        equalAspect
      />
    </Panel>
  );
}
