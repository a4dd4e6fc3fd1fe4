import { ProblemError } from '@/api/problem';

/** UTF-16 without a byte-order mark shows as a zero in every other byte. */
function utf16Of(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const start = bytes.subarray(0, 400);
  const zeros = (parity: number) => start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > start.length / 4 && zeros(0) < zeros(1) / 4) return 'utf-16le';
  if (zeros(0) > start.length / 4 && zeros(1) < zeros(0) / 4) return 'utf-16be';
  return undefined;
}

function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder(utf16Of(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** Text in UTF-8, UTF-16 or Windows' Latin, with `\n` line ends, ordinary widths, and no invisible marks or colour codes. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const text = decode(bytes);
  if (text.includes('\0')) {
    throw new ProblemError('invalid', `${name} is not a text table. Save it as CSV, and name that file.`);
  }
  return text
    .replace(/\r\r?\n|\r/g, '\n')
    .replace(/[\uff01-\uff5e\u3000]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\ufeff\u200b\u200e\u200f]|[^\P{Cc}\n\t](\[[\d;]{0,12}m)?/gu, '');
}
