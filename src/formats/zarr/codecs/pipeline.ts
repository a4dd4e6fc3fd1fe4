import { damaged, Fault, messageOf, tooLarge, unsupported } from '../faults';
import { quote } from '../json';
import { expansionLimit, inMebibytes, LIMITS } from '../limits';
import type { Named } from '../metadata/types';
import { arrayClassOf, type Data, product } from '../values/data-type';
import type { ArrayCodec, BytesCodec, ChunkSpec, Codec, ElementCodec } from './codec';
import { filterOnValues, withoutByteOrders } from './v3-filters';
import { findCodec, plainName } from './registry';

interface Step<Kind extends Codec> {
  readonly name: string;
  readonly codec: Kind;
  /** The size of the bytes that it is given to encode, if that is fixed. */
  readonly decodedBytes?: number | undefined;
}

/** Turns one whole chunk into its stored bytes, and back. */
export interface Pipeline {
  /** The values may share the memory of `bytes`. */
  decode(bytes: Uint8Array): Promise<Data>;
  encode(data: Data): Promise<Uint8Array>;
  readonly encodedBytes: number | undefined;
}

function checkChunkSize({ shape, type }: ChunkSpec): void {
  const count = product(shape);
  if (count * (type.itemBytes ?? 0) > LIMITS.chunkBytes) {
    throw tooLarge(`a chunk of ${shape.join(' x ')} is over the limit of ${inMebibytes(LIMITS.chunkBytes)}`);
  }
  if (!arrayClassOf(type) && count > LIMITS.chunkObjects) {
    throw tooLarge(
      `a chunk of ${shape.join(' x ')} is over the limit of ${LIMITS.chunkObjects} strings or records`,
    );
  }
}

function checkLength(bytes: Uint8Array, expected: number | undefined): void {
  if (expected !== undefined && bytes.length !== expected) {
    throw damaged(`it holds ${bytes.length} bytes where ${expected} are expected`);
  }
}

function encoderOf<Kind extends Codec>({ name, codec }: Step<Kind>): Required<Kind> {
  if (!codec.encode) throw unsupported(`writing with the codec ${quote(name)}`);
  return codec as Required<Kind>;
}

export async function createPipeline(codecs: readonly Named[], chunk: ChunkSpec): Promise<Pipeline> {
  checkChunkSize(chunk);
  const [before, after]: [Step<ArrayCodec>[], Step<BytesCodec>[]] = [[], []];
  let elements: Step<ElementCodec> | undefined;
  let [spec, size]: [ChunkSpec, number | undefined] = [chunk, undefined];
  const misordered = () => unsupported(`the order of codecs ${quote(codecs.map(({ name }) => name))}`);
  for (const { name: fullName, configuration } of codecs) {
    const name = plainName(fullName);
    const factory = findCodec(name);
    if (!factory) throw unsupported(`the codec ${quote(name)}`);
    const codec = await factory(elements ? configuration : withoutByteOrders(configuration), spec);
    if (codec.kind === 'bytes-to-bytes' && elements) {
      after.push({ name, codec, decodedBytes: size });
      size = size === undefined ? size : codec.encodedSize?.(size);
      spec = { ...spec, type: codec.encodedType ?? spec.type };
    } else if (elements) throw misordered();
    else if (codec.kind === 'array-to-bytes') {
      elements = { name, codec };
      size = codec.encodedBytes;
    } else {
      const onValues = codec.kind === 'array-to-array' ? codec : filterOnValues(codec, spec);
      if (!onValues) throw misordered();
      before.push({ name, codec: onValues });
      spec = onValues.encodedSpec;
      checkChunkSize(spec);
    }
  }
  if (!elements) throw damaged('it names no codec that turns values into bytes');
  return assemble(before, elements, after, size);
}

function assemble(
  before: Step<ArrayCodec>[],
  elements: Step<ElementCodec>,
  after: Step<BytesCodec>[],
  encodedBytes: number | undefined,
): Pipeline {
  const [undoAfter, undoBefore] = [[...after].reverse(), [...before].reverse()];
  return {
    encodedBytes,
    async decode(stored) {
      let bytes = stored;
      checkLength(bytes, encodedBytes);
      for (const { name, codec, decodedBytes: exact } of undoAfter) {
        const most = exact ?? expansionLimit(stored.length);
        try {
          bytes = await codec.decode(bytes, { exact, most });
        } catch (error) {
          throw error instanceof Fault ? error : damaged(`${name} cannot decode it (${messageOf(error)})`);
        }
        checkLength(bytes, exact);
      }
      let data = await elements.codec.decode(bytes);
      for (const { codec } of undoBefore) data = await codec.decode(data);
      return data;
    },
    async encode(values) {
      let data = values;
      for (const step of before) data = await encoderOf(step).encode(data);
      let bytes = await encoderOf(elements).encode(data);
      for (const step of after) bytes = await encoderOf(step).encode(bytes);
      return bytes;
    },
  };
}
