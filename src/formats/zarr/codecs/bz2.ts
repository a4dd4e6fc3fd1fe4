// The package's own loader reads files and sets globals, so its WebAssembly is driven directly.
import wasmUrl from 'bzip2-wasm/bzip2-1.0.8/bzip2.wasm?inline';
import { damaged } from '../faults';
import type { JsonObject } from '../json';
import { type BytesCodec, tooMuch } from './codec';

interface Exports {
  readonly memory: WebAssembly.Memory;
  __wasm_call_ctors(): void;
  malloc(bytes: number): number;
  BZ2_bzBuffToBuffCompress(...args: number[]): number;
  BZ2_bzBuffToBuffDecompress(...args: number[]): number;
}

const OUTPUT_FULL = -8;
const PAGE_BYTES = 65_536;
let compiled: Promise<WebAssembly.Module> | undefined;

/** A new instance for each chunk, so that its memory is given back. */
async function instantiate(): Promise<Exports> {
  const fail = () => {
    throw damaged('bzip2 stopped on it');
  };
  const env = {
    exit: fail,
    emscripten_memcpy_big: (to: number, from: number, count: number) =>
      void new Uint8Array(exports.memory.buffer).copyWithin(to, from, from + count),
    emscripten_resize_heap: (bytes: number): number =>
      exports.memory.grow(Math.ceil(((bytes >>> 0) - exports.memory.buffer.byteLength) / PAGE_BYTES)),
  };
  compiled ??= WebAssembly.compile(Buffer.from(wasmUrl.slice(wasmUrl.indexOf(',') + 1), 'base64'));
  const system = { fd_close: fail, fd_write: fail, fd_seek: fail };
  const instance = await WebAssembly.instantiate(await compiled, { env, wasi_snapshot_preview1: system });
  const exports = instance.exports as unknown as Exports;
  exports.__wasm_call_ctors();
  return exports;
}

/** Gives the output, or bzip2's error code. */
async function run(
  direction: 'Compress' | 'Decompress',
  input: Uint8Array,
  room: number,
  ...settings: number[]
): Promise<Uint8Array | number> {
  const bzip2 = await instantiate();
  const [lengthAt, inputAt, outputAt] = [bzip2.malloc(4), bzip2.malloc(input.length), bzip2.malloc(room)];
  const memory = () => Buffer.from(bzip2.memory.buffer);
  memory().set(input, inputAt);
  memory().writeUInt32LE(room, lengthAt);
  const status = bzip2[`BZ2_bzBuffToBuff${direction}`](
    outputAt,
    lengthAt,
    inputAt,
    input.length,
    ...settings,
  );
  return status === 0
    ? new Uint8Array(memory().subarray(outputAt, outputAt + memory().readUInt32LE(lengthAt)))
    : status;
}

export function bz2Codec({ level }: JsonObject): BytesCodec {
  const blockSize = Math.min(9, Math.max(1, Number(level) || 1));
  return {
    kind: 'bytes-to-bytes',
    async decode(bytes, size) {
      const decoded = await run('Decompress', bytes, size.most, 0, 0);
      if (typeof decoded !== 'number') return decoded;
      throw decoded === OUTPUT_FULL ? tooMuch(size) : damaged('its bzip2 data are cut short or corrupt');
    },
    async encode(bytes) {
      const encoded = await run('Compress', bytes, Math.ceil(1.02 * bytes.length) + 600, blockSize, 0, 0);
      if (typeof encoded === 'number') throw new Error(`bzip2 failed with the code ${encoded}`);
      return encoded;
    },
  };
}
