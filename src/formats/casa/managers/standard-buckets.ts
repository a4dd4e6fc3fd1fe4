// The file of a StandardStMan: its header, its row indices and its string buckets.
import { DataFile } from '../data-file';
import { damaged } from '../problems';
import { Stream } from '../stream';
import { HEADER_BYTES } from './manager';

const INDEX_LINK_BYTES = 8;
const STRING_HEADER_BYTES = 16;

export interface RowIndex {
  /** The first row of each bucket, and then the number of rows. */
  readonly starts: readonly number[];
  readonly buckets: readonly number[];
}

function readHeader(stream: Stream) {
  return stream.topObject('StandardStMan', 3, (version) => {
    if (version > 2) stream.bool();
    const [bucketBytes, bucketCount] = [stream.u32(), stream.u32()];
    stream.take(16);
    const [firstIndexBucket, indexOffset] = [stream.i32(), version > 1 ? stream.u32() : 0];
    stream.i32();
    const [indexBytes, indexCount] = [stream.u32(), stream.u32()];
    if (bucketBytes <= STRING_HEADER_BYTES) throw stream.damaged('its buckets have no room');
    return { bucketBytes, bucketCount, firstIndexBucket, indexOffset, indexBytes, indexCount };
  });
}

function readRowIndex(stream: Stream): RowIndex {
  return stream.topObject('SSMIndex', 2, (version) => {
    const [used, rowsPerBucket] = [stream.u32(), stream.u32()];
    const word = () => stream.i32();
    word();
    stream.map(word, word);
    const [lastRows, buckets] = [stream.block(version > 1).slice(0, used), stream.block()];
    const starts = [0, ...lastRows.map((row) => row + 1)];
    const fits = (last: number, at: number) => last >= starts[at]! && last < starts[at]! + rowsPerBucket;
    if (lastRows.length < used || buckets.length < used || !lastRows.every(fits)) {
      throw stream.damaged('its index of rows is out of order');
    }
    return { starts, buckets };
  });
}

export class StandardBuckets {
  readonly file: DataFile;
  readonly indices: readonly RowIndex[];
  readonly #header: ReturnType<typeof readHeader>;

  constructor(path: string, littleEndian: boolean) {
    this.file = new DataFile(path, littleEndian);
    this.#header = readHeader(this.file.stream(0, HEADER_BYTES));
    const stream = new Stream(path, this.#indexBytes(), littleEndian);
    this.indices = stream.list(this.#header.indexCount, () => readRowIndex(stream));
  }

  /** The place in the file of some bytes of a bucket, which must lie inside it. */
  offsetOf(bucket: number, offset: number, length: number): number {
    const { bucketBytes, bucketCount } = this.#header;
    if (bucket < 0 || bucket >= bucketCount || offset < 0 || offset + length > bucketBytes) {
      throw damaged(this.file.path, 'it points outside its buckets');
    }
    const start = HEADER_BYTES + bucket * bucketBytes + offset;
    this.file.need(start, length);
    return start;
  }

  /** Gathers a string, or an array of them, from a chain of buckets. */
  stringBytes(firstBucket: number, firstOffset: number, length: number): Buffer {
    this.file.need(0, length);
    const bytes = Buffer.allocUnsafe(length);
    for (let done = 0, bucket = firstBucket, offset = firstOffset; done < length; offset = 0) {
      const header = this.file.bytes(this.offsetOf(bucket, 0, STRING_HEADER_BYTES), STRING_HEADER_BYTES);
      const count = Math.min(length - done, header.readInt32BE(4) - offset);
      if (count < 0 || (count === 0 && offset === 0))
        throw damaged(this.file.path, 'a string in it breaks off');
      done += this.file
        .bytes(this.offsetOf(bucket, STRING_HEADER_BYTES + offset, count), count)
        .copy(bytes, done);
      bucket = header.readInt32BE(12);
    }
    return bytes;
  }

  #indexBytes(): Buffer {
    const { bucketBytes, firstIndexBucket, indexOffset, indexBytes } = this.#header;
    this.file.need(0, indexBytes);
    if (indexOffset > 0)
      return this.file.bytes(this.offsetOf(firstIndexBucket, indexOffset, indexBytes), indexBytes);
    const bytes = Buffer.allocUnsafe(indexBytes);
    for (let done = 0, bucket = firstIndexBucket; done < indexBytes;) {
      const length = Math.min(bucketBytes, INDEX_LINK_BYTES + indexBytes - done);
      const link = this.file.bytes(this.offsetOf(bucket, 0, length), length);
      done += link.copy(bytes, done, INDEX_LINK_BYTES);
      bucket = link.readInt32BE(4);
    }
    return bytes;
  }
}
