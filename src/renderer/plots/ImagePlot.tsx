import type { SeriesOption } from 'echarts';
import { Lock, LockOpen } from 'lucide-react';
import { useCallback, useMemo, useState } from 'react';
import { IconButton } from '../ui/Button';
import { significant } from '../ui/format';
import { NumberInput } from '../ui/ParsedInput';
import type { Size } from '../ui/useSize';
import { Chart, type Point } from './Chart';
import { automaticLimits, type ColourMap, colourPixels, digitsFor, type Limits } from './colour';
import { createCanvas } from './figure';
import { type ImageAxis, imageOption, type ImageStrip } from './image-option';
import styles from './plots.module.css';
import { usePlotTheme } from './theme';

export interface ImageCell {
  readonly column: number;
  readonly row: number;
  /** The cell's centre, in the axes' units. */
  readonly x: number;
  readonly y: number;
  readonly value: number;
  readonly masked: boolean;
}

interface ImagePlotProps {
  readonly label: string;
  /** Row by row: `values[row * x.count + column]`. NaN is missing, and drawn grey. */
  readonly values: ArrayLike<number>;
  /** Not zero where a cell is masked, and drawn hatched. */
  readonly masked?: ArrayLike<number>;
  readonly x: ImageAxis;
  readonly y: ImageAxis;
  readonly colourLabel: string;
  readonly colourMap?: ColourMap;
  /** Null follows the data. Leave both out, and the plot keeps typed limits itself. */
  readonly limits?: Limits | null;
  readonly onLimitsChange?: (limits: Limits | null) => void;
  /** Series in the axes' units, drawn over the image. Memoise them. */
  readonly overlays?: readonly SeriesOption[];
  readonly beneath?: ImageStrip;
  readonly equalAspect?: boolean;
  /** Leaves out the line with the readout and the limits. */
  readonly bare?: boolean;
  readonly readout?: (cell: ImageCell) => string;
  readonly onPick?: (cell: ImageCell) => void;
}

function cellAt({ x, y, values, masked }: ImagePlotProps, point: Point): ImageCell | undefined {
  const [column, row] = [
    Math.round((point[0] - x.start) / x.step),
    Math.round((point[1] - y.start) / y.step),
  ];
  if (!(column >= 0 && column < x.count && row >= 0 && row < y.count)) return undefined;
  const at = row * x.count + column;
  return {
    column,
    row,
    x: x.start + column * x.step,
    y: y.start + row * y.step,
    value: values[at]!,
    masked: Boolean(masked?.[at]),
  };
}

function describe({ x, y, colourLabel, readout }: ImagePlotProps, cell: ImageCell): string {
  if (readout) return readout(cell);
  const along = ({ name, format }: ImageAxis, at: number) => `${name} ${format?.(at) ?? significant(at, 6)}`;
  const value = Number.isNaN(cell.value) ? 'no data' : `${colourLabel} ${significant(cell.value)}`;
  return [along(x, cell.x), along(y, cell.y), cell.masked ? 'masked' : value].join('  ·  ');
}

/** The same object for as long as its fields are the same, so that callers can write an axis in place. */
function useAxis({ name, start, step, count, inverse, interval, format }: ImageAxis): ImageAxis {
  return useMemo(
    () => ({ name, start, step, count, inverse, interval, format }),
    [name, start, step, count, inverse, interval, format],
  );
}

function LimitsControl({
  limits: [low, high],
  locked,
  onChange,
}: {
  readonly limits: Limits;
  readonly locked: boolean;
  readonly onChange: (limits: Limits | null) => void;
}) {
  const shown = (limit: number) => (locked ? limit : Number(limit.toPrecision(digitsFor([low, high], 4))));
  return (
    <>
      <NumberInput
        label="Colour minimum"
        width={62}
        value={shown(low)}
        max={high}
        onChange={(typed) => onChange(typed === undefined || typed === high ? null : [typed, shown(high)])}
      />
      to
      <NumberInput
        label="Colour maximum"
        width={62}
        value={shown(high)}
        above={low}
        onChange={(typed) => onChange(typed === undefined ? null : [shown(low), typed])}
      />
      <IconButton
        icon={locked ? Lock : LockOpen}
        label="Lock the colour limits"
        pressed={locked}
        onClick={() => onChange(locked ? null : [shown(low), shown(high)])}
      />
    </>
  );
}

/** A regular grid of values with axes, zoom, a colour bar and a readout. Fills its parent. */
export function ImagePlot(props: ImagePlotProps) {
  const { values, masked, colourLabel, colourMap = 'viridis', overlays, equalAspect } = props;
  const [x, y] = [useAxis(props.x), useAxis(props.y)];
  const { name: stripName = '', values: stripValues } = props.beneath ?? {};
  const beneath = useMemo(
    () => stripValues && { name: stripName, values: stripValues },
    [stripName, stripValues],
  );
  const hasMask = masked !== undefined;
  const theme = usePlotTheme();
  const [pointer, setPointer] = useState<Point>();
  const [typed, setTyped] = useState<Limits | null>(null);
  const chosen = props.onLimitsChange ? props.limits : (typed ?? props.limits);
  const automatic = useMemo(() => automaticLimits(values, colourMap, masked), [values, colourMap, masked]);
  const [low, high] = chosen ?? automatic;

  const picture = useMemo(() => {
    const context = createCanvas({ width: x.count, height: y.count });
    if (values.length > 0)
      context.putImageData(
        new ImageData(colourPixels(values, colourMap, [low, high], masked), x.count, y.count),
        0,
        0,
      );
    return context.canvas;
  }, [values, masked, colourMap, low, high, x.count, y.count]);

  const option = useCallback(
    (size: Size) =>
      imageOption(
        {
          picture,
          x,
          y,
          colourMap,
          colourLabel,
          limits: [low, high],
          overlays,
          equalAspect,
          theme,
          hasMask,
          beneath,
        },
        size,
      ),
    [picture, x, y, colourMap, colourLabel, low, high, overlays, equalAspect, theme, hasMask, beneath],
  );

  const hovered = pointer && cellAt(props, pointer);
  function pick(point: Point) {
    const cell = cellAt(props, point);
    if (cell) props.onPick?.(cell);
  }
  return (
    <div className={styles.image}>
      <Chart label={props.label} option={option} onHover={setPointer} onPick={pick} />
      {!props.bare && (
        <div className={styles.footer}>
          <output aria-label="Readout" aria-live="off">
            {hovered && describe(props, hovered)}
          </output>
          <LimitsControl
            limits={[low, high]}
            locked={Boolean(props.onLimitsChange ? chosen : typed)}
            onChange={props.onLimitsChange ?? setTyped}
          />
        </div>
      )}
    </div>
  );
}
