import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { stampOf } from '@/datasets/locations';
import { writeSingleFile, writeStore } from '@/datasets/output';
import { scratchFolder } from '../support/files';

const group = (text) => JSON.stringify({ zarr_format: 3, node_type: 'group', attributes: { text } });

const WRITERS = {
  'a file': {
    write: (output, text, then?) => writeSingleFile(output, (path) => writeFile(path, text).then(then)),
    read: (out) => readFileSync(out, 'utf8'),
  },
  'a store': {
    write: (output, text, then?) =>
      writeStore({ ...output, kind: 'zarr', options: {} }, (folder) =>
        writeFile(join(folder, 'zarr.json'), group(text)).then(then),
      ),
    read: (out) => JSON.parse(readFileSync(join(out, 'zarr.json'), 'utf8')).attributes.text,
  },
};

describe.each(Object.entries(WRITERS))('writing %s', (_, { write, read }) => {
  let folder, out, output;
  beforeEach(async () => {
    folder = scratchFolder();
    out = join(folder, 'out');
    output = { out, overwrite: true, inputs: [] };
    await write(output, 'earlier');
  });

  it.each(['.partial', '.partial/notes.txt', '.partial.lock'])("keeps a user's own OUT%s", async (ending) => {
    mkdirSync(dirname(out + ending), { recursive: true });
    writeFileSync(out + ending, 'mine');
    await expect(write(output, 'later')).rejects.toThrow(/out\.partial(\.lock)? is in the way/);
    expect([readFileSync(out + ending, 'utf8'), read(out)]).toEqual(['mine', 'earlier']);
  });

  it('clears what a killed job left', async () => {
    mkdirSync(`${out}.partial`);
    for (const name of ['.boresight-job', 'out']) writeFileSync(join(`${out}.partial`, name), '');
    await write(output, 'later');
    expect([readdirSync(folder), read(out)]).toEqual([['out'], 'later']);
  });

  it('keeps the earlier result when it is cancelled after its last step', async () => {
    const cancel = new AbortController();
    const writing = write({ ...output, signal: cancel.signal }, 'later', () => cancel.abort());
    await expect(writing).rejects.toMatchObject({ kind: 'cancelled' });
    expect([readdirSync(folder), read(out)]).toEqual([['out'], 'earlier']);
  });

  it('replaces what a link leads to, and keeps the link', async () => {
    const link = join(scratchFolder(), 'link');
    symlinkSync(out, link);
    await write({ ...output, out: link }, 'later');
    expect([lstatSync(link).isSymbolicLink(), readdirSync(folder), read(out)]).toEqual([
      true,
      ['out'],
      'later',
    ]);
  });
});

it('stamps a store anew when its delays are corrected in place', async () => {
  const store = scratchFolder();
  const chunk = join(store, 'delay/c/0');
  mkdirSync(dirname(chunk), { recursive: true });
  writeFileSync(chunk, '1');
  const before = await stampOf(store);
  utimesSync(chunk, 1, 1);
  expect(await stampOf(store)).not.toBe(before);
});
