// What the Explorer shows of a node.
import { fileURLToPath } from 'node:url';
import type { z } from 'zod';
import { isUrl } from '@/api/urls';
import { ProblemError, toProblem } from '@/api/problem';
import type { sliceRequest } from '@/api/zarr/methods';
import type { AxisPart, NodeDetails, RefLink, SliceView } from '@/api/zarr/types';
import { type Axis, decodeNumbers } from '@/formats/cf';
import { shortFloat32 } from '@/formats/cf/labels';
import { isRealValued } from '@/formats/cf/packing';
import {
  type Data,
  type NumberArray,
  type Region,
  stringifyJson,
  type ZarrArray,
  type ZarrNode,
} from '@/formats/zarr';
import { fillFromChunk } from '@/formats/zarr/indexing/copy';
import { isObject, patchObject } from '@/formats/zarr/json';
import { resolvePath } from '@/formats/zarr/paths';
import { findRefs, resolveRef } from '@/formats/zarr/ref';
import { partsOf, product } from '@/formats/zarr/values/data-type';
import { summarise } from './tree';
import { type Decoding, decodingOf, jsonItems } from './values';

type SliceRequest = z.output<typeof sliceRequest>;

const MOST_REFS = 200;
const MOST_SHOWN = { numbers: 2 ** 22, text: 2 ** 17 };

async function linkOf(node: ZarrNode, at: string, ref: unknown): Promise<RefLink> {
  try {
    if (isObject(ref) && typeof ref.uri === 'string' && typeof ref.node === 'string') {
      // A file on another host is refused: opening it would make Windows log in there.
      const store = ref.uri.startsWith('file:///') ? fileURLToPath(ref.uri) : ref.uri;
      if (isUrl(store) || /^file:\/\/\/[^/\\]/.test(ref.uri))
        return { at, store, node: resolvePath('', ref.node) ?? '' };
    }
    const { node: target, value } = await resolveRef(node, ref);
    return { at, node: target.path, value: value === undefined ? undefined : stringifyJson(value) };
  } catch (error) {
    return { at, problem: toProblem(error).message };
  }
}

/** Characters are left apart, so that a view keeps the array's dimensions. */
async function shownDecoding(array: ZarrArray): Promise<Decoding> {
  const decoding = await decodingOf(array);
  return decoding === 'characters' ? 'stored' : decoding;
}

export async function detailsOf(node: ZarrNode): Promise<NodeDetails> {
  const stored = patchObject(node.document.stored ?? {}, {
    attributes: undefined,
    consolidated_metadata: undefined,
  });
  const array = node.kind === 'array' ? node : undefined;
  return {
    summary: summarise(node),
    format: node.format,
    canList: 'list' in node.store,
    attributes: node.attributes,
    metadata: stringifyJson(stored, 2),
    fillValue: array && array.fillValue !== null ? stringifyJson(array.fillValue) : null,
    isEncoded: array !== undefined && (await shownDecoding(array).catch(() => 'number')) !== 'stored',
    isNumeric: array !== undefined && (isRealValued(array) || partsOf(array.type) === 2),
    refs: await Promise.all(
      findRefs(node)
        .slice(0, MOST_REFS)
        .map(({ at, ref }) => linkOf(node, at, ref)),
    ),
  };
}

function axisPart(whole: Axis, { start, count, set }: SliceRequest['window'][number]): AxisPart {
  const axis = whole.withActive(set ?? whole.name);
  const { active } = axis;
  const indices = Array.from({ length: count }, (_, at) => start + at);
  const position = (index: number) => {
    if (active.kind !== 'time') return active.kind === 'numeric' ? active.values[index]! : index;
    const [time = null, first = null] = [active.values[index], active.values[start]];
    return time === null || first === null ? NaN : Number(time - first) / 1e9;
  };
  const { units } = active.attributes;
  return {
    title: active.kind === 'numeric' && typeof units === 'string' ? `${active.name} (${units})` : active.name,
    labels: indices.map((index) => axis.label(index)),
    positions: active.kind === 'character' ? null : Float64Array.from(indices, position),
    isTime: active.kind === 'time',
  };
}

const COMPLEX_PART = {
  real: (real: number) => real,
  imaginary: (_: number, imaginary: number) => imaginary,
  magnitude: Math.hypot,
  phase: (real: number, imaginary: number) => (Math.atan2(imaginary, real) * 180) / Math.PI,
};

function numbersOf(array: ZarrArray, data: Data, { decode, part }: SliceRequest): Float64Array {
  const parts = data as NumberArray;
  if (partsOf(array.type) === 2)
    return new Float64Array(data.length / 2).map((_, at) =>
      COMPLEX_PART[part](parts[2 * at]!, parts[2 * at + 1]!),
    );
  return decode ? decodeNumbers(array, data) : Float64Array.from(parts, Number);
}

async function textOf(array: ZarrArray, data: Data, request: SliceRequest): Promise<string[]> {
  const decoding = request.decode ? await shownDecoding(array) : 'stored';
  const isComplex = partsOf(array.type) === 2;
  const items = isComplex ? [...numbersOf(array, data, request)] : await jsonItems(array, data, decoding, 1);
  const isSingle = /^(float(16|32)|complex64)$/.test(array.dtype);
  // Scaling leaves noise in the last digits of a float64.
  const short = (value: number) =>
    isSingle
      ? shortFloat32(Math.fround(value))
      : decoding === 'number'
        ? Number(value.toPrecision(15))
        : value;
  return items.map((item) =>
    typeof item === 'string' ? item : typeof item === 'number' ? String(short(item)) : stringifyJson(item),
  );
}

export async function sliceOf(
  array: ZarrArray,
  axes: readonly Axis[],
  request: SliceRequest,
): Promise<SliceView> {
  const { window, as } = request;
  const shape = window.map(({ count }) => count);
  if (
    shape.length !== array.shape.length ||
    window.some(({ start, count }, axis) => start + count > array.shape[axis]!)
  ) {
    throw new ProblemError('invalid', `${array.label} has changed its shape. Refresh the view.`);
  }
  if (Math.max(product(shape), ...shape) > MOST_SHOWN[as])
    throw new ProblemError(
      'too-large',
      `${array.label}: a view shows at most ${MOST_SHOWN[as]} values. Select less.`,
    );
  const absent = new Uint8Array(product(shape));
  const onAbsent = (region: Region) => {
    const pieces = region.map(({ start, stop }) => ({
      chunk: 0,
      runs: [{ start, step: 1, count: stop - start, at: start }],
    }));
    fillFromChunk(Uint8Array.of(1), shape, pieces, { data: absent, shape });
  };
  const { data } = await array.read(
    window.map(({ start, count }) => ({ start, stop: start + count })),
    { onAbsent },
  );
  const { units } = array.attributes;
  const isPacked =
    !request.decode && ('scale_factor' in array.attributes || 'add_offset' in array.attributes);
  return {
    axes: axes.map((axis, at) => axisPart(axis, window[at]!)),
    text: as === 'text' ? await textOf(array, data, request) : [],
    numbers: as === 'numbers' ? numbersOf(array, data, request) : new Float64Array(),
    absent: absent.includes(1) ? absent : null,
    units:
      partsOf(array.type) === 2 && request.part === 'phase'
        ? '°'
        : typeof units === 'string' && !isPacked
          ? units
          : null,
  };
}
