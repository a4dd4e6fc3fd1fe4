export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** The same memory as a plain Uint8Array: a Buffer's `slice` does not copy. */
export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

export const bufferOf = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const uint32Bytes = (value: number): Uint8Array => bytesOf(Uint32Array.of(value));

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** A copy in the other byte order. */
export function swapBytes(bytes: Uint8Array, width: number): Uint8Array {
  const swapped = new Uint8Array(bytes);
  if (width === 2) bufferOf(swapped).swap16();
  if (width === 4) bufferOf(swapped).swap32();
  if (width === 8) bufferOf(swapped).swap64();
  return swapped;
}

const UTF8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

/** Bytes that are not UTF-8 become lone surrogates, as in Python, so that `encodeText` restores them. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => String.fromCharCode(byte < 128 ? byte : ESCAPE_BASE + byte)).join('');
  }
}

/** Whether a text is more than plain UTF-8 to `encodeText`. */
export const hasEscapedBytes = (text: string): boolean => ESCAPED_BYTE.test(text);

export function encodeText(text: string): Uint8Array {
  const pieces = text.split(ESCAPED_BYTE);
  const encode = (piece: string, at: number) =>
    at % 2 === 0 ? bytesOf(Buffer.from(piece)) : Uint8Array.of(piece.charCodeAt(0) - ESCAPE_BASE);
  return pieces.length === 1 ? encode(text, 0) : concatBytes(pieces.map(encode));
}
