import { z } from 'zod';
import { method } from '../method';
import { optionShape } from '../options';
import { inputPath, outputPath } from '../paths';
import {
  appendOptions,
  attrsOptions,
  COMPLEX_PARTS,
  copyOptions,
  readOptions,
  removeOptions,
  resizeOptions,
  treeOptions,
  verifyOptions,
} from './options';
import type {
  AxisSummary,
  NodeDetails,
  NodeSummary,
  ReadChunk,
  ReadResult,
  ShapeChange,
  SliceView,
  StorageFacts,
  Tree,
  Verdict,
  Written,
} from './types';

const node = z.string().default('');
const source = { path: inputPath, node };
const target = { path: outputPath, node };
/** Workers keep what they have opened under `revision`: a new one reads the store afresh. */
const shown = { ...source, revision: z.number() };
const index = z.int().min(0);

export const sliceRequest = z.object({
  ...shown,
  /** For each dimension: its first index, how many, and which coordinates label them. */
  window: z.array(z.object({ start: index, count: index, set: z.string().optional() })),
  decode: z.boolean(),
  part: z.enum(COMPLEX_PARTS),
  as: z.enum(['text', 'numbers']),
});

export const zarrMethods = {
  'zarr.tree': method(z.object({ ...source, ...optionShape(treeOptions) })).returns<Tree>(),
  /** With `first`, only so many values are sent. With `out`, none are. */
  'zarr.read': method(z.object({ ...source, ...optionShape(readOptions), first: index.optional() })).returns<
    ReadResult,
    ReadChunk
  >(),
  'zarr.copy': method(z.object({ ...source, ...optionShape(copyOptions) })).returns<Written>(),
  'zarr.append': method(
    z.object({
      paths: z.array(inputPath).min(2, 'needs at least two stores'),
      ...optionShape(appendOptions),
    }),
  ).returns<{ out: string; changed: ShapeChange[] }>(),
  'zarr.resize': method(z.object({ ...target, ...optionShape(resizeOptions) })).returns<{
    changed: ShapeChange[];
  }>(),
  'zarr.attrs': method(z.object({ ...source, ...optionShape(attrsOptions) })).returns<
    Readonly<Record<string, unknown>>
  >(),
  'zarr.remove': method(z.object({ ...target, ...optionShape(removeOptions) })).returns<{
    removed: string;
  }>(),
  'zarr.consolidate': method(z.object(target)).returns<{ groups: number; arrays: number }>(),
  'zarr.verify': method(z.object({ ...source, ...optionShape(verifyOptions) })).returns<Verdict>(),

  'zarr.children': method(z.object(shown)).returns<NodeSummary[]>(),
  'zarr.node': method(z.object(shown)).returns<NodeDetails>(),
  'zarr.storage': method(z.object(shown)).returns<StorageFacts>(),
  'zarr.stale': method(z.object(shown)).returns<string[] | null>(),
  'zarr.axes': method(z.object(shown)).returns<AxisSummary[]>(),
  /** The first and last index that a label, or a range `A..B`, names. */
  'zarr.locate': method(z.object({ ...shown, axis: index, set: z.string(), text: z.string() })).returns<
    [number, number]
  >(),
  'zarr.slice': method(sliceRequest).returns<SliceView>(),
};
