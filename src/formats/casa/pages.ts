// What all the files of all tables share in one thread: a few open descriptors, and the pages last read.
import { closeSync, openSync, readSync } from 'node:fs';
import { damaged } from './problems';

const MOST_DESCRIPTORS = 16;
export const PAGE_BYTES = 1 << 16;
/** Pages overlap, so that a small value seldom straddles two. */
const OVERLAP_BYTES = 1 << 12;
/** The columns of one manager share its buckets, so a batch of rows is passed over once for each column. */
const MOST_PAGES = 160;

const descriptors = new Map<object, number>();

function closeAll(): void {
  for (const descriptor of descriptors.values()) closeSync(descriptor);
  descriptors.clear();
}

/** Reading is synchronous, and a file stays open only until the thread next awaits. */
function descriptorOf(file: { readonly path: string }): number {
  const held = descriptors.get(file);
  if (held !== undefined) return held;
  if (descriptors.size >= MOST_DESCRIPTORS) closeAll();
  else if (descriptors.size === 0) queueMicrotask(closeAll);
  const descriptor = openSync(file.path, 'r');
  descriptors.set(file, descriptor);
  return descriptor;
}

export function readInto(
  file: { readonly path: string },
  offset: number,
  length: number,
  target: Uint8Array,
  to = 0,
): void {
  const descriptor = descriptorOf(file);
  for (let done = 0; done < length;) {
    const read = readSync(descriptor, target, to + done, length - done, offset + done);
    if (read === 0) throw damaged(file.path, 'it shrank while it was being read');
    done += read;
  }
}

/** The bytes of a file from `start` up to `end`. Once its buffer has gone to another page, it holds none. */
export interface Page {
  readonly bytes: Buffer;
  readonly start: number;
  end: number;
}

const ring: { page: Page; owner: Map<number, Page> }[] = [];
let oldest = 0;

/** A page that holds these bytes, which number at most PAGE_BYTES. `held` has the file's pages, by their start. */
export function pageOf(
  file: { readonly path: string; readonly size: number },
  held: Map<number, Page>,
  offset: number,
  length: number,
): Page {
  const start = offset - (offset % PAGE_BYTES);
  const found = held.get(start);
  if (found && offset + length <= found.end) return found;
  const end = Math.min(file.size, Math.max(start + PAGE_BYTES + OVERLAP_BYTES, offset + length));
  const spent = ring[oldest];
  if (spent) {
    spent.page.end = -1;
    if (spent.owner.get(spent.page.start) === spent.page) spent.owner.delete(spent.page.start);
  }
  const bytes =
    spent && spent.page.bytes.length >= end - start ? spent.page.bytes : Buffer.allocUnsafe(end - start);
  readInto(file, start, end - start, bytes);
  const page = { bytes, start, end };
  held.set(start, page);
  ring[oldest] = { page, owner: held };
  oldest = (oldest + 1) % MOST_PAGES;
  return page;
}
