import { z } from 'zod';
import { option, outputOptions, workerOptions } from '../options';
import { value, type ValueType } from '../values';
import { COMPRESSORS } from './compressors';

export const COMPLEX_PARTS = ['magnitude', 'phase', 'real', 'imaginary'] as const;

/** Comma-separated terms, which are parsed against the store. Giving the flag again adds to them. */
const terms = (placeholder: string): ValueType<string> => ({
  ...value.text(placeholder),
  join: (earlier, later) => `${earlier},${later}`,
});

/** Values that may hold commas: each use of the flag gives one. */
const repeated = (placeholder: string): ValueType<string[]> => ({
  ...value.list(value.text(placeholder)),
  schema: z.array(z.string().min(1, 'must not be empty')),
  placeholder,
  read: (text) => [text],
});

const flag = (help: string) => option(value.boolean(), { default: false, help });

const selectionOptions = {
  select: option(terms('INDICES'), {
    help: 'Indices in NumPy\'s syntax, such as "0, ::2, [1,3]", or by dimension: "event=0:10".',
    otherwise: 'all',
  }),
  where: option(terms('DIM=LABEL'), {
    help: 'Labels, values or times: DIM=LABEL, or DIM=A..B with both ends included.',
    otherwise: 'all',
  }),
};

export const treeOptions = {
  depth: option(value.integer({ min: 1 }), { help: 'How many levels to list.', otherwise: 'all' }),
  sizes: flag("Count each array's chunks and stored bytes."),
};

export const readOptions = {
  ...selectionOptions,
  decode: flag('Apply CF masks, scaling and times.'),
  out: option(value.path('write', 'CSV'), {
    help: 'Write a CSV with a row for each value, beside its coordinates.',
  }),
  overwrite: outputOptions.overwrite,
  ...workerOptions,
};

export const copyOptions = {
  ...selectionOptions,
  format: option(value.choice(['2', '3']), {
    help: 'The version of Zarr to write.',
    otherwise: "the source's",
  }),
  chunks: option(terms('SHAPE'), {
    help: 'The chunk shape, such as "1,192,1024" or "event=16"; -1 is the whole dimension.',
    otherwise: "the source's",
  }),
  shards: option(terms('SHAPE'), {
    help: 'Gather chunks into shards of this shape (version 3), or "none".',
    otherwise: "the source's",
  }),
  codec: option(value.choice(COMPRESSORS), { help: 'The compressor.', otherwise: "the source's" }),
  checksum: flag('End each chunk with a CRC-32C (version 3).'),
  ...outputOptions,
  ...workerOptions,
};

export const appendOptions = {
  axis: option(value.text('DIM'), {
    help: 'The dimension to join along; a number for a lone array.',
    otherwise: '"event" or "time"; 0 for a lone array',
  }),
  unordered: flag('Join even if the coordinates would repeat or turn back.'),
  keepFirst: flag("Where arrays without that dimension differ, keep the first store's."),
  out: option(value.path('write'), {
    help: 'Write a new store, and leave the first unchanged.',
    otherwise: 'the first store grows',
  }),
  overwrite: outputOptions.overwrite,
  ...workerOptions,
};

const yes = flag('Confirm that data may be destroyed.');

export const resizeOptions = {
  shape: option(terms('SHAPE'), {
    help: 'The new shape: "10,192,1024", or "event=10" for every array with that dimension.',
  }),
  yes,
};

export const attrsOptions = {
  set: option(repeated('NAME=VALUE'), {
    help: 'Set an attribute to JSON or plain text; or give a JSON object of several.',
  }),
  delete: option(value.list(value.text('NAME')), { help: 'Delete attributes. Needs --yes.' }),
  yes,
};

export const removeOptions = {
  recursive: flag('Remove a group together with what it holds.'),
  all: flag('Empty the group, attributes included, and keep the group itself.'),
  yes,
};

export const verifyOptions = {
  complete: flag(
    'Count every absent chunk as missing, even if the store does not say that it holds them all.',
  ),
  ...workerOptions,
};
