// LZMA's model of literals and matches, from the LZMA SDK's specification. It serves both directions.
import { damaged } from '../../faults';
import type { BitCoder } from './range-coder';

const SHORTEST_MATCH = 2;
export const LONGEST_MATCH = 273;
/** The distance that marks the end of a stream. */
export const END_DISTANCE = 2 ** 32;

const evenOdds = (count: number) => new Uint16Array(count).fill(1024);
/** Two choices, then a tree of 8 for each of 16 positions twice over, then one tree of 256. */
const LENGTH_ODDS = 2 + 2 * 16 * 8 + 256;

function tree(coder: BitCoder, odds: Uint16Array, base: number, bits: number, value: number): number {
  let node = 1;
  for (let shift = bits - 1; shift >= 0; shift--)
    node = 2 * node + coder.bit(odds, base + node, (value >> shift) & 1);
  return node - (1 << bits);
}

function reversedTree(coder: BitCoder, odds: Uint16Array, base: number, bits: number, value: number): number {
  let coded = 0;
  for (let shift = 0, node = 1; shift < bits; shift++) {
    const bit = coder.bit(odds, base + node, (value >> shift) & 1);
    node = 2 * node + bit;
    coded |= bit << shift;
  }
  return coded;
}

export class Model {
  /** The last four distances, the latest first. */
  readonly distances = [1, 1, 1, 1];
  readonly #literalContextBits: number;
  readonly #literalPositionMask: number;
  readonly #positionMask: number;
  readonly #literals: Uint16Array;
  readonly #isMatch = evenOdds(12 * 16);
  readonly #isLongRepeat = evenOdds(12 * 16);
  readonly #whichRepeat = evenOdds(12 * 4);
  readonly #lengths = evenOdds(2 * LENGTH_ODDS);
  readonly #slots = evenOdds(4 * 64);
  readonly #nearBits = evenOdds(115);
  readonly #lowBits = evenOdds(16);
  /** Which kinds of packet came last; below 7, the very last was a literal. */
  #state = 0;

  constructor(properties: number) {
    if (!(properties < 9 * 5 * 5)) throw damaged('its LZMA properties are corrupt');
    this.#literalContextBits = properties % 9;
    this.#literalPositionMask = (1 << (Math.floor(properties / 9) % 5)) - 1;
    this.#positionMask = (1 << Math.floor(properties / 45)) - 1;
    this.#literals = evenOdds((0x300 * (this.#literalPositionMask + 1)) << this.#literalContextBits);
  }

  isMatch(coder: BitCoder, at: number, bit = 0): number {
    return coder.bit(this.#isMatch, 16 * this.#state + (at & this.#positionMask), bit);
  }

  /** Codes `window[at]`. */
  literal(coder: BitCoder, window: Uint8Array, at: number): number {
    const previous = (at > 0 ? window[at - 1]! : 0) >> (8 - this.#literalContextBits);
    const base = 0x300 * (((at & this.#literalPositionMask) << this.#literalContextBits) + previous);
    let follows = this.#state >= 7;
    const expected = follows ? window[at - this.distances[0]!]! : 0;
    let node = 1;
    for (let shift = 7; shift >= 0; shift--) {
      const expectedBit = (expected >> shift) & 1;
      const bit = coder.bit(
        this.#literals,
        base + node + (follows ? (1 + expectedBit) << 8 : 0),
        (window[at]! >> shift) & 1,
      );
      follows &&= bit === expectedBit;
      node = 2 * node + bit;
    }
    this.#state = Math.max(0, this.#state - (this.#state < 10 ? 3 : 6));
    return node - 256;
  }

  /** Codes a match and gives its length; its distance is then `distances[0]`. Repeats are only decoded. */
  match(coder: BitCoder, at: number, length = 0, distance = 0): number {
    const [state, position] = [this.#state, at & this.#positionMask];
    if (!coder.bit(this.#whichRepeat, 4 * state, 0)) {
      const coded = this.#length(coder, 0, position, length);
      this.distances.pop();
      this.distances.unshift(this.#distance(coder, coded, distance - 1) + 1);
      this.#state = state < 7 ? 7 : 10;
      return coded;
    }
    let repeat = 0;
    while (repeat < 3 && coder.bit(this.#whichRepeat, 4 * state + repeat + 1, 0)) repeat++;
    if (repeat === 0 && !coder.bit(this.#isLongRepeat, 16 * state + position, 0)) {
      this.#state = state < 7 ? 9 : 11;
      return 1;
    }
    this.distances.unshift(...this.distances.splice(repeat, 1));
    this.#state = state < 7 ? 8 : 11;
    return this.#length(coder, LENGTH_ODDS, position, 0);
  }

  #length(coder: BitCoder, base: number, position: number, length: number): number {
    const [odds, extra] = [this.#lengths, length - SHORTEST_MATCH];
    for (const band of [0, 1]) {
      if (coder.bit(odds, base + band, Number(extra >= 8 * (band + 1)))) continue;
      return SHORTEST_MATCH + 8 * band + tree(coder, odds, base + 2 + 8 * (16 * band + position), 3, extra);
    }
    return SHORTEST_MATCH + 16 + tree(coder, odds, base + 258, 8, extra - 16);
  }

  /** A slot gives the two highest bits and their place; the rest follow. */
  #distance(coder: BitCoder, length: number, value: number): number {
    const highest = 31 - Math.clz32(value);
    const wanted = value < 4 ? value : 2 * highest + ((value >>> (highest - 1)) & 1);
    const slot = tree(coder, this.#slots, 64 * Math.min(length - SHORTEST_MATCH, 3), 6, wanted);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    let coded = (2 + (slot & 1)) * 2 ** bits;
    if (slot < 14) return coded + reversedTree(coder, this.#nearBits, coded - slot, bits, value);
    for (let shift = bits - 1; shift >= 4; shift--)
      coded += coder.evenBit((value >>> shift) & 1) * 2 ** shift;
    return coded + reversedTree(coder, this.#lowBits, 0, 4, value);
  }
}
