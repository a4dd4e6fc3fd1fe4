import { type ColumnName, COLUMNS } from '@/api/scan/columns';
import type { Extent, ScanTable } from '@/api/scan/table';
import type { PlotData, PlotSpec, Points } from '@/api/scan/types';
import { type Axis, extentOf, histogram, thin, type Thinned } from '@/science/columns/bins';

const HISTOGRAM_BINS = 60;
/** Cells about the size of a marker. */
const SCATTER_BINS = { x: 130, y: 65 };

export interface PlotInput extends PlotSpec {
  readonly table: ScanTable;
  readonly mask: Uint8Array;
  /** Fit the axes to the rows that are kept. */
  readonly zoom: boolean;
}

interface ColumnAxis extends Axis {
  /** From the scale of the axis back to the column's values. */
  readonly unscale: (scaled: number) => number;
  readonly original: Float64Array;
}

/** Null when there is nothing to draw. */
export function plot(input: PlotInput): PlotData | null {
  const { x, y } = input;
  const across = axisOf(input, x, y ? SCATTER_BINS.x : HISTOGRAM_BINS);
  if (!across) return null;
  const xExtent = unscaled(across);
  const mask = withAmbiguousFlagged(input);
  if (!y) {
    const [min, max] = across.extent;
    const edge = (_: unknown, at: number) => across.unscale(min + ((max - min) * at) / across.bins);
    const edges = Float64Array.from({ length: across.bins + 1 }, edge);
    const { kept, flagged, rest } = histogram(across, mask);
    return { x, xExtent, y: null, edges, kept, ambiguous: flagged, rest };
  }
  const up = axisOf(input, y, SCATTER_BINS.y);
  if (!up) return null;
  const points = ({ rows, counts }: Thinned): Points => ({
    x: Float64Array.from(rows, (row) => across.original[row]!),
    y: Float64Array.from(rows, (row) => up.original[row]!),
    rows,
    counts,
  });
  const { kept, flagged, rest } = thin(across, up, mask);
  return {
    x,
    xExtent,
    y,
    yExtent: unscaled(up),
    kept: points(kept),
    ambiguous: points(flagged),
    rest: points(rest),
  };
}

function withAmbiguousFlagged({ table, mask }: PlotInput): Uint8Array {
  const ambiguous = table.columns.ambiguous?.values;
  if (!ambiguous?.includes(1)) return mask;
  const layers = new Uint8Array(mask.length);
  for (let row = 0; row < mask.length; row++)
    layers[row] = ambiguous[row] === 1 ? 2 * mask[row]! : mask[row]!;
  return layers;
}

const unscaled = ({ extent, unscale }: ColumnAxis): Extent => [unscale(extent[0]), unscale(extent[1])];

function axisOf({ table, mask, zoom }: PlotInput, name: ColumnName, bins: number): ColumnAxis | null {
  const original = table.columns[name]?.values;
  if (!original) return null;
  const { logarithmic } = COLUMNS[name];
  const values = logarithmic ? logarithms(original) : original;
  const extent = (zoom ? extentOf(values, mask) : null) ?? extentOf(values);
  if (!extent) return null;
  const [min, max] = extent;
  const margin = max > min ? 0.02 * (max - min) : 0.5;
  const unscale = logarithmic ? (scaled: number) => 10 ** scaled : (scaled: number) => scaled;
  return { values, original, unscale, bins, extent: [min - margin, max + margin] };
}

function logarithms(values: Float64Array): Float64Array {
  const scaled = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) scaled[row] = Math.log10(values[row]!);
  return scaled;
}
