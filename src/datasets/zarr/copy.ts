// Makes the groups and empty arrays of a copy.
import type { OptionValues } from '@/api/options';
import { ProblemError } from '@/api/problem';
import type { copyOptions } from '@/api/zarr/options';
import { COMPRESSORS } from '@/api/zarr/compressors';
import { isRealValued, missingValues, numbersIn } from '@/formats/cf/packing';
import {
  type ArrayOptions,
  createArray,
  createGroup,
  type ZarrArray,
  type ZarrGroup,
  type ZarrNode,
} from '@/formats/zarr';
import { type AxisSelection, resultShape } from '@/formats/zarr/indexing/selection';
import { patchObject } from '@/formats/zarr/json';
import { inMebibytes, LIMITS } from '@/formats/zarr/limits';
import { blankElement } from '@/formats/zarr/metadata/fill';
import { parentOf } from '@/formats/zarr/paths';
import { isAll, product } from '@/formats/zarr/values/data-type';
import { COMPLETE, nodesFrom } from './open';
import { resolveChoice, type Warn } from './selecting';
import { checkTermsApply, parseSizes, sizesFor, type Terms } from './terms';
import type { Transfer } from './transfer';
import { codecsOf } from './tree';

export type CopyOptions = Partial<OptionValues<typeof copyOptions>>;

interface Layout {
  readonly format: 2 | 3;
  readonly chunks: Terms<number> | undefined;
  readonly shards: Terms<number> | 'none' | undefined;
}

function compressorOf(array: ZarrArray): ArrayOptions['compressor'] {
  const names = codecsOf(array).map(({ name, configuration }) =>
    name === 'blosc' ? (configuration.cname === 'zstd' ? 'blosc-zstd' : 'blosc-lz4') : name,
  );
  return COMPRESSORS.find((name) => names.includes(name));
}

function xarrayFillAttribute(array: ZarrArray): unknown {
  if (!array.dtype.startsWith('float')) return array.fillValue;
  return Buffer.from(Float64Array.of(array.fillValue as number).buffer).toString('base64');
}

/** The fill value masks in version 2, and only `_FillValue` does in version 3. The copy masks what its source does. */
function fillAndAttributes(array: ZarrArray, format: 2 | 3): Pick<ArrayOptions, 'fillValue' | 'attributes'> {
  const { fillValue, attributes } = array;
  if ((array.format === 3) === (format === 3)) return { fillValue, attributes };
  const withMask = (mask: unknown) => patchObject(attributes, { _FillValue: mask });
  const isNamed = array.dimensionNames.some((name) => name !== null);
  if (format === 3) {
    const masks =
      isNamed && /^(u?int|float)/.test(array.dtype) && missingValues(array).includes(fillValue as number);
    return { fillValue, attributes: masks ? withMask(xarrayFillAttribute(array)) : attributes };
  }
  const [mask] = isRealValued(array) ? numbersIn(attributes._FillValue) : [];
  if (mask !== undefined)
    return { fillValue: mask, attributes: withMask(Number(mask) === 0 ? 0 : undefined) };
  const wouldMask = isRealValued(array)
    ? !Number.isNaN(fillValue)
    : isAll(array.metadata.fill, blankElement(array.type));
  return { fillValue: isNamed && wouldMask ? undefined : fillValue, attributes };
}

function arrayOptions(
  array: ZarrArray,
  axes: readonly AxisSelection[],
  layout: Layout,
  options: CopyOptions,
): ArrayOptions {
  const kept = <T>(items: readonly T[]) => items.filter((_, axis) => !axes[axis]!.dropped);
  const shape = resultShape(axes);
  const sized = (given: (number | undefined)[] | undefined, own: readonly number[]) =>
    kept(
      axes.map(({ count }, axis) => {
        const size = given?.[axis] ?? (count < array.shape[axis]! ? Math.min(count, own[axis]!) : own[axis]!);
        return Math.max(1, size < 1 ? count : size);
      }),
    );
  const chunks = layout.chunks && sizesFor(array, layout.chunks);
  const chunkShape = sized(chunks, array.chunkShape);
  const shards = typeof layout.shards === 'object' ? sizesFor(array, layout.shards) : undefined;
  const keepsShards = array.shardShape && layout.format === 3 && layout.shards !== 'none';
  const shardShape = shards || keepsShards ? sized(shards, array.shardShape ?? array.chunkShape) : undefined;
  if (product(shardShape ?? chunkShape) * (array.type.itemBytes ?? 1) > LIMITS.chunkBytes) {
    throw new ProblemError(
      'too-large',
      `${array.label} would be written in files of over ${inMebibytes(LIMITS.chunkBytes)}. Choose smaller --chunks or --shards.`,
    );
  }
  return {
    shape,
    chunkShape,
    shardShape: shardShape?.map((size, axis) => Math.ceil(size / chunkShape[axis]!) * chunkShape[axis]!),
    dtype: array.type,
    dimensionNames: kept(array.dimensionNames),
    compressor: options.codec ?? compressorOf(array),
    checksum:
      options.checksum === true ||
      (layout.format === 3 && codecsOf(array).some(({ name }) => name === 'crc32c')),
    ...fillAndAttributes(array, layout.format),
  };
}

/**
 * Gives the copy's root and what must be moved into it. In a group, a single index keeps its dimension, so
 * that the copy is a dataset of the same kind. `adjust` has the last word on each array.
 */
export async function createCopy(
  top: ZarrNode,
  folder: string,
  options: CopyOptions,
  warn: Warn,
  adjust?: (array: ZarrArray, planned: ArrayOptions) => Promise<ArrayOptions>,
): Promise<{ root: ZarrNode; transfers: Transfer[] }> {
  const nodes = await nodesFrom(top);
  const arrays = nodes.filter((node) => node.kind === 'array');
  const selections = await resolveChoice(top, arrays, options, warn);
  const sizes = (text: string | undefined, flag: string) => {
    const terms = text === undefined ? undefined : parseSizes(text, flag, -1);
    if (terms) checkTermsApply(terms, flag, arrays, top.label);
    return terms;
  };
  const format = Number(options.format ?? top.format) === 2 ? 2 : 3;
  const layout = {
    format,
    chunks: sizes(options.chunks, '--chunks'),
    shards: options.shards === 'none' ? 'none' : sizes(options.shards, '--shards'),
  } as const;
  const made = new Map<string, ZarrNode>();
  const transfers: Transfer[] = [];
  for (const node of nodes) {
    const parent = node === top ? undefined : (made.get(parentOf(node.path)) as ZarrGroup);
    if (node.kind === 'group') {
      const attributes = patchObject(node.attributes, { [COMPLETE]: undefined });
      made.set(
        node.path,
        await (parent?.createGroup(node.name, { attributes }) ?? createGroup(folder, { format, attributes })),
      );
      continue;
    }
    const axes = selections[transfers.length]!.map((axis) => ({ ...axis, dropped: axis.dropped && !parent }));
    const planned = arrayOptions(node, axes, layout, options);
    const final = (await adjust?.(node, planned)) ?? planned;
    const to = await (parent?.createArray(node.name, final) ?? createArray(folder, { ...final, format }));
    made.set(node.path, to);
    transfers.push({ from: node, axes, to, offset: to.shape.map(() => 0), recodes: final !== planned });
  }
  return { root: made.get(top.path)!, transfers };
}
