import { Float16Array } from '@petamoriken/float16';
import { ProblemError } from '@/api/problem';
import { swapBytes, viewOf } from '../bytes/arrays';
import { type ByteReader, startsWith } from '../bytes/reader';

export const NPY_MAGIC = [0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59];
const MOST_HEADER_BYTES = 2 ** 16;

export interface NpyHeader {
  readonly shape: readonly number[];
  /** NumPy's kind letter: i, u, f, b, or U and S for text. */
  readonly kind: string;
  readonly itemBytes: number;
  readonly isBigEndian: boolean;
  /** The first axis varies fastest. */
  readonly isFortran: boolean;
}

export type Numbers =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

const DECODERS: Record<string, (buffer: ArrayBuffer) => Numbers> = {
  b1: (buffer) => new Uint8Array(buffer),
  i1: (buffer) => new Int8Array(buffer),
  u1: (buffer) => new Uint8Array(buffer),
  i2: (buffer) => new Int16Array(buffer),
  u2: (buffer) => new Uint16Array(buffer),
  i4: (buffer) => new Int32Array(buffer),
  u4: (buffer) => new Uint32Array(buffer),
  i8: (buffer) => Float64Array.from(new BigInt64Array(buffer), Number),
  u8: (buffer) => Float64Array.from(new BigUint64Array(buffer), Number),
  f2: (buffer) => Float32Array.from(new Float16Array(buffer)),
  f4: (buffer) => new Float32Array(buffer),
  f8: (buffer) => new Float64Array(buffer),
};

export const isText = ({ kind }: NpyHeader): boolean => kind === 'U' || kind === 'S';
export const itemCount = ({ shape }: NpyHeader): number => shape.reduce((a, b) => a * b, 1);

/** Reads the header, and leaves the reader at the first item. Pickles are never opened. */
export async function readNpyHeader(reader: ByteReader, name: string): Promise<NpyHeader> {
  const damaged = new ProblemError(
    'damaged',
    `${name} is not a whole NumPy array. Save it again with numpy.save.`,
  );
  const start = await reader.peek(12);
  if (start.length < 12 || !startsWith(start, NPY_MAGIC)) throw damaged;
  const [skipped, length] =
    start[6] === 1 ? [10, viewOf(start).getUint16(8, true)] : [12, viewOf(start).getUint32(8, true)];
  if (length > MOST_HEADER_BYTES) throw damaged;
  reader.skip(skipped);
  const text = new TextDecoder().decode(await reader.take(length));
  const order = /'fortran_order': ?(True|False)/.exec(text)?.[1];
  const sizes = /'shape': ?\(([\dL, ]*)\)/.exec(text)?.[1];
  if (!order || sizes === undefined) throw damaged;
  const [, byteOrder, kind = '', size = ''] = /'descr': ?'([<>|=])(\w)(\d{1,4})'/.exec(text) ?? [];
  const header = {
    shape: sizes.match(/\d+/g)?.map(Number) ?? [],
    kind,
    itemBytes: Number(size) * (kind === 'U' ? 4 : 1),
    isBigEndian: byteOrder === '>',
    isFortran: order === 'True',
  };
  if (!header.shape.every(Number.isSafeInteger)) throw damaged;
  if (DECODERS[kind + size] || (isText(header) && header.itemBytes > 0)) return header;
  throw new ProblemError(
    'unsupported',
    `${name} holds objects, records, dates or complex numbers. Save a plain array of real numbers.`,
  );
}

function inNativeOrder(bytes: Uint8Array, width: number, isBigEndian: boolean): ArrayBuffer {
  return swapBytes(bytes, isBigEndian ? width : 1).buffer as ArrayBuffer;
}

/** `bytes` holds whole items of a numeric array. */
export function decodeNumbers(bytes: Uint8Array, { kind, itemBytes, isBigEndian }: NpyHeader): Numbers {
  return DECODERS[`${kind}${itemBytes}`]!(inNativeOrder(bytes, itemBytes, isBigEndian));
}

export function decodeTexts(bytes: Uint8Array, header: NpyHeader): string[] {
  if (!isText(header)) return Array.from(decodeNumbers(bytes, header), String);
  const codes = header.kind === 'U' ? new Uint32Array(inNativeOrder(bytes, 4, header.isBigEndian)) : bytes;
  const length = header.itemBytes / codes.BYTES_PER_ELEMENT;
  return Array.from({ length: codes.length / length }, (_, item) =>
    String.fromCodePoint(
      ...codes.subarray(item * length, (item + 1) * length).filter((code) => code > 0 && code <= 0x10ffff),
    ),
  );
}
