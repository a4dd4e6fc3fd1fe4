import type { Cells } from '@/api/holography/observation';
import type { Block, Routes } from './route';
import { type Sums, sumsIn } from './sums';
import type { Unit } from './units';

/**
 * For each correlation with the mapping antenna first, the stored one when it is second; -1 if that was
 * not recorded. V_ab[p, q] = conj(V_ba[q, p]).
 */
function crossedPols(pols: readonly string[]): number[] {
  return pols.map((pol) => pols.indexOf(pol.length === 2 ? pol[1]! + pol[0]! : pol));
}

/** Adds rows into a unit's sums, skipping flagged cells, which may hold anything. */
export class RowAdder {
  /** Unflagged cells that were skipped for a value that is not finite, or a negative weight. */
  unsound = 0;
  readonly #unit: Unit;
  readonly #sums: readonly Sums[];
  readonly #reversedPols: Int32Array;

  constructor(unit: Unit, memory: SharedArrayBuffer) {
    const { pols } = unit.setup;
    this.#unit = unit;
    this.#sums = unit.antennas.map((_, at) => sumsIn(memory, unit.shape, at));
    // astrohack conjugates, but leaves the cross-hands in place.
    this.#reversedPols = Int32Array.from(unit.isCompat ? pols.keys() : crossedPols(pols));
  }

  addBlock(cells: Cells, { firstRoute, places }: Block, { slots, antennaIndices, isReversed }: Routes): void {
    const { sampleOfSlot } = this.#unit.axis;
    for (let at = 0; at < places.length; at++) {
      const sums = this.#sums[antennaIndices[firstRoute + at]!]!;
      const slot = slots[firstRoute + at]!;
      if (this.#addRow(cells, places[at]!, isReversed[firstRoute + at]!, sums, sampleOfSlot[slot]!))
        sums.seen[slot] = 1;
    }
  }

  /** Gives whether any cell was added. */
  #addRow(cells: Cells, row: number, isReversed: boolean, sums: Sums, sample: number): boolean {
    const { vis, flag, weight, isSpectrum } = cells;
    const { vis: visSums, weight: weightSums } = sums;
    const {
      shape: { channels, pols },
      isCompat,
    } = this.#unit;
    const sign = isReversed ? -1 : 1;
    const size = channels * pols;
    const weightStep = isSpectrum ? pols : 0;
    let unsound = 0;
    let added = false;
    for (let pol = 0; pol < pols; pol++) {
      const source = isReversed ? this.#reversedPols[pol]! : pol;
      if (source < 0) continue;
      let weightAt = row * (isSpectrum ? size : pols) + source;
      let to = sample * size + pol;
      for (
        let from = row * size + source;
        from < (row + 1) * size;
        from += pols, to += pols, weightAt += weightStep
      ) {
        if (flag[from] !== 0) continue;
        const w = weight[weightAt]!;
        const real = w * vis[2 * from]!;
        const imaginary = sign * w * vis[2 * from + 1]!;
        if (!(w >= 0 && Number.isFinite(real + imaginary)) && !isCompat) {
          unsound++;
          continue;
        }
        visSums[2 * to]! += real;
        visSums[2 * to + 1]! += imaginary;
        weightSums[to]! += w;
        added = true;
      }
    }
    this.unsound += unsound;
    return added;
  }
}
