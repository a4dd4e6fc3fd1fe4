import { Encoder } from 'cbor-x/index-no-eval';

/** CBOR carries typed arrays, NaN, undefined, bigint, maps and sets, as Electron's IPC does. */
const codec = new Encoder({
  useRecords: false,
  mapsAsObjects: true,
  tagUint8Array: true,
  variableMapSize: true,
});

export function encode(message: unknown): Uint8Array<ArrayBuffer> {
  return codec.encode(message) as Uint8Array<ArrayBuffer>;
}

export function decode(bytes: Uint8Array): unknown {
  // A plain view: byte arrays cut from a Node Buffer would themselves be Buffers.
  return codec.decode(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength));
}
