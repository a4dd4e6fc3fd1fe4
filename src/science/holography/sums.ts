import type { Cells } from '@/api/holography/observation';

/** One mapping antenna's running sums, as views of memory that outlives a batch of rows. */
export interface Sums {
  /** Σ w·V: [sample][channel][pol], real then imaginary. */
  readonly vis: Float64Array;
  readonly weight: Float64Array;
  /** 1 for each slot that has received an unflagged cell. */
  readonly seen: Uint8Array;
}

export interface SumsShape {
  readonly samples: number;
  readonly slots: number;
  readonly channels: number;
  readonly pols: number;
}

export function sumsBytes({ samples, slots, channels, pols }: SumsShape): number {
  return 24 * samples * channels * pols + 8 * Math.ceil(slots / 8);
}

export function sumsIn(memory: SharedArrayBuffer, shape: SumsShape, antennaIndex: number): Sums {
  const cells = shape.samples * shape.channels * shape.pols;
  const start = antennaIndex * sumsBytes(shape);
  return {
    vis: new Float64Array(memory, start, 2 * cells),
    weight: new Float64Array(memory, start + 16 * cells, cells),
    seen: new Uint8Array(memory, start + 24 * cells, shape.slots),
  };
}

/** How a stored row becomes one with the mapping antenna first. */
export interface Orientation {
  /** The stored correlation for each one of the output; -1 where it was not recorded. */
  readonly sourcePols: readonly number[];
  readonly imaginarySign: 1 | -1;
}

export function asStored(pols: readonly string[]): Orientation {
  return { sourcePols: [...pols.keys()], imaginarySign: 1 };
}

/** V_ab[p, q] = conj(V_ba[q, p]). astrohack conjugates, but leaves the cross-hands in place. */
export function reversed(pols: readonly string[], swapsCrossHands: boolean): Orientation {
  const partners = pols.map((pol) => pols.indexOf(pol.length === 2 ? pol[1]! + pol[0]! : pol));
  return { sourcePols: swapsCrossHands ? partners : [...pols.keys()], imaginarySign: -1 };
}

/** Adds rows into sums, skipping flagged cells, which may hold anything. */
export class RowAdder {
  /** Unflagged cells that were skipped for a value that is not finite, or a negative weight. */
  unsound = 0;
  readonly #channels: number;
  readonly #pols: number;
  readonly #skipsUnsound: boolean;

  constructor({ channels, pols }: SumsShape, skipsUnsound: boolean) {
    this.#channels = channels;
    this.#pols = pols;
    this.#skipsUnsound = skipsUnsound;
  }

  /** Gives whether any cell was added. */
  add(cells: Cells, row: number, orientation: Orientation, sums: Sums, sample: number): boolean {
    const { vis, flag, weight, isSpectrum } = cells;
    const { vis: visSums, weight: weightSums } = sums;
    const sign = orientation.imaginarySign;
    const pols = this.#pols;
    const size = this.#channels * pols;
    const rowStart = (row - cells.start) * size;
    const weightStep = isSpectrum ? pols : 0;
    let added = false;
    for (let pol = 0; pol < pols; pol++) {
      const source = orientation.sourcePols[pol]!;
      if (source < 0) continue;
      let weightAt = (isSpectrum ? rowStart : (row - cells.start) * pols) + source;
      let to = sample * size + pol;
      for (
        let from = rowStart + source;
        from < rowStart + size;
        from += pols, to += pols, weightAt += weightStep
      ) {
        if (flag[from] !== 0) continue;
        const w = weight[weightAt]!;
        const real = w * vis[2 * from]!;
        const imaginary = sign * w * vis[2 * from + 1]!;
        if (!(w >= 0 && Number.isFinite(real + imaginary)) && this.#skipsUnsound) {
          this.unsound++;
          continue;
        }
        visSums[2 * to]! += real;
        visSums[2 * to + 1]! += imaginary;
        weightSums[to]! += w;
        added = true;
      }
    }
    return added;
  }
}

/** Turns the sums of the kept samples into means, in place and moved to the front. A cell without weight is 0. */
export function takeMeans({ vis, weight }: Sums, kept: readonly number[], cellsPerSample: number) {
  let to = 0;
  for (const sample of kept) {
    for (let from = sample * cellsPerSample; from < (sample + 1) * cellsPerSample; from++, to++) {
      const total = weight[from]!;
      vis[2 * to] = total === 0 ? 0 : vis[2 * from]! / total;
      vis[2 * to + 1] = total === 0 ? 0 : vis[2 * from + 1]! / total;
      weight[to] = total;
    }
  }
  return { vis: vis.subarray(0, 2 * to), weight: weight.subarray(0, to) };
}
