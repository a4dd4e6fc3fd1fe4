import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';

export interface Random {
  /** Evenly within (low, high). */
  uniform(low?: number, high?: number): number;
  /** Of mean 0 and standard deviation 1. */
  normal(): number;
}

/** MurmurHash3's finaliser: neighbouring inputs give unrelated outputs. */
function scramble(word: number): number {
  let mixed = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

/** One of a seed's independent streams, so that an event does not depend on those made before it. */
export function randomStream(seed: number, stream: number): Random {
  const state = [1, 2, 3, 4].map((word) =>
    [seed / 2 ** 32, seed, stream].reduce((hash, part) => scramble(hash + 0x9e3779b9) ^ part, word),
  );
  const generator = xoroshiro128plusFromState(state.map(scramble));
  const uniform = (low = 0, high = 1) => low + ((high - low) * ((generator.next() >>> 0) + 0.5)) / 2 ** 32;
  let spare: number | undefined;
  return {
    uniform,
    // Marsaglia's polar method, which gives two at a time.
    normal() {
      const ready = spare;
      spare = undefined;
      if (ready !== undefined) return ready;
      for (;;) {
        const u = uniform(-1, 1);
        const v = uniform(-1, 1);
        const square = u * u + v * v;
        if (square >= 1) continue;
        const factor = Math.sqrt((-2 * Math.log(square)) / square);
        spare = v * factor;
        return u * factor;
      }
    },
  };
}
