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
