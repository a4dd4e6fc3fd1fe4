import { damaged } from '../../faults';

/** Encodes the bit that it is given, or ignores it and decodes one. Either way it returns the bit. */
export interface BitCoder {
  /** `odds[at]` is the chance of a 0, in 2048ths, and learns from the bit. */
  bit(odds: Uint16Array, at: number, bit: number): number;
  evenBit(bit: number): number;
}

const TOP = 2 ** 24;

function learn(odds: Uint16Array, at: number, bit: number): number {
  odds[at]! += bit ? -(odds[at]! >> 5) : (2048 - odds[at]!) >> 5;
  return bit;
}

export class RangeDecoder implements BitCoder {
  readonly #input: Uint8Array;
  #at = 0;
  #range = 0xffffffff;
  #code = 0;

  constructor(input: Uint8Array) {
    this.#input = input;
    while (this.#at < 5) this.#shift();
  }

  bit(odds: Uint16Array, at: number): number {
    const bound = (this.#range >>> 11) * odds[at]!;
    return learn(odds, at, this.#choose(bound, this.#range - bound));
  }

  evenBit(): number {
    return this.#choose(this.#range >>> 1, this.#range >>> 1);
  }

  #choose(forZero: number, forOne: number): number {
    const bit = this.#code < forZero ? 0 : 1;
    this.#code -= bit * forZero;
    this.#range = bit ? forOne : forZero;
    if (this.#range < TOP) {
      this.#range *= 256;
      this.#shift();
    }
    return bit;
  }

  #shift(): void {
    if (this.#at >= this.#input.length) throw damaged('its LZMA data are cut short');
    this.#code = ((this.#code << 8) | this.#input[this.#at++]!) >>> 0;
  }
}

export class RangeEncoder implements BitCoder {
  readonly #output = [0];
  #range = 0xffffffff;
  #low = 0;

  bit(odds: Uint16Array, at: number, bit: number): number {
    const bound = (this.#range >>> 11) * odds[at]!;
    return learn(odds, at, this.#choose(bound, this.#range - bound, bit));
  }

  evenBit(bit: number): number {
    return this.#choose(this.#range >>> 1, this.#range >>> 1, bit);
  }

  finish(): Uint8Array {
    for (let left = 4; left > 0; left--) this.#shift();
    return Uint8Array.from(this.#output);
  }

  #choose(forZero: number, forOne: number, bit: number): number {
    this.#low += bit * forZero;
    this.#range = bit ? forOne : forZero;
    if (this.#range < TOP) {
      this.#range *= 256;
      this.#shift();
    }
    return bit;
  }

  #shift(): void {
    if (this.#low > 0xffffffff) {
      // The carry runs back through the bytes that are already out.
      for (let at = this.#output.length - 1; ++this.#output[at]! === 256; at--) this.#output[at] = 0;
    }
    this.#output.push(this.#low >>> 24);
    this.#low = (this.#low << 8) >>> 0;
  }
}
