// Loads the WebAssembly kernels, and hands out their memory.
import { ProblemError } from '@/api/problem';
import wasmUrl from '@/kernels/build/kernels.wasm?inline';

type KernelName =
  | 'addObservation'
  | 'addPairMaps'
  | 'binEnvelope'
  | 'blockSpectra'
  | 'correlateTwoPairs'
  | 'factorLower'
  | 'filterLanes'
  | 'findBursts'
  | 'findColumnPeaks'
  | 'findEnvelopePeaks'
  | 'formBeam'
  | 'innerProducts'
  | 'invertLower'
  | 'placeFourRows'
  | 'placeNormalised'
  | 'powerOfFourRows'
  | 'searchBeams'
  | 'segmentPowers'
  | 'stackEnvelopes'
  | 'subtractProjections'
  | 'summariseRow'
  | 'transformFourRows'
  | 'whitenFourRows';

/** Their arguments are addresses, counts and a few numbers, described in src/kernels. */
type Kernels = Record<KernelName, (...parameters: number[]) => void> & { memory: WebAssembly.Memory };

const wasm = Buffer.from(wasmUrl.slice(wasmUrl.indexOf(',') + 1), 'base64');
export const kernels = new WebAssembly.Instance(new WebAssembly.Module(wasm)).exports as Kernels;

/** How many single-precision problems a kernel works on at once. */
export const LANES = 4;

const PAGE_BYTES = 65_536;
const CACHE_LINE_BYTES = 64;
const MOST_BYTES = 768 * 2 ** 20;
/** Past the module's own constants. */
let top = PAGE_BYTES;
let buffer = kernels.memory.buffer;

/** Runs `work`, then frees all that it reserved. */
export function withScratch<T>(work: () => T): T {
  const mark = top;
  try {
    return work();
  } finally {
    top = mark;
  }
}

/** The address of so many bytes, not cleared. It may grow the memory, which empties every view of it. */
export function reserve(bytes: number): number {
  const address = top;
  const end = address + CACHE_LINE_BYTES * Math.ceil(bytes / CACHE_LINE_BYTES);
  if (!(end <= MOST_BYTES)) {
    throw new ProblemError(
      'too-large',
      `This map needs more than ${MOST_BYTES / 2 ** 20} MB of working memory. Use a coarser --step, ` +
        'less --upsample or fewer channels, and check the unit of the positions.',
    );
  }
  const lacking = end - buffer.byteLength;
  if (lacking > 0) {
    kernels.memory.grow(Math.ceil(lacking / PAGE_BYTES));
    buffer = kernels.memory.buffer;
  }
  top = end;
  return address;
}

export function floatsAt(address: number, count: number): Float32Array {
  return new Float32Array(buffer, address, count);
}

export function doublesAt(address: number, count: number): Float64Array {
  return new Float64Array(buffer, address, count);
}

export function wordsAt(address: number, count: number): Uint32Array {
  return new Uint32Array(buffer, address, count);
}

export function reserveZeros(bytes: number): number {
  const address = reserve(bytes);
  new Uint8Array(buffer, address, bytes).fill(0);
  return address;
}

export function copyTo(address: number, values: ArrayBufferView): void {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  new Uint8Array(buffer).set(bytes, address);
}

/** The address of a copy. */
export function reserveCopy(values: ArrayBufferView): number {
  const address = reserve(values.byteLength);
  copyTo(address, values);
  return address;
}
