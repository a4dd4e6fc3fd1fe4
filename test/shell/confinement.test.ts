import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { confineTo } from '@/service/serve/confinement';
import { scratchFolder } from '../support/files';

let folder, reaches;

beforeAll(async () => {
  folder = scratchFolder();
  for (const name of ['run.zarr', 'other.zarr/inner', 'vla.locit.zarr', 'drive/real.zarr'])
    mkdirSync(join(folder, name), { recursive: true });
  writeFileSync(join(folder, 'raw.root'), '');
  symlinkSync(join(folder, 'other.zarr/inner'), join(folder, 'run.zarr/link'));
  symlinkSync(join(folder, 'other.zarr'), join(folder, 'run.skymap.zarr'));
  symlinkSync(join(folder, 'unmade.csv'), join(folder, 'run.delays.csv'));
  symlinkSync(join(folder, 'drive/real.zarr'), join(folder, 'alias.zarr'));
  const given = ['run.zarr', 'raw.root', 'vla.locit.zarr', 'alias.zarr'].map((name) => join(folder, name));
  const check = await confineTo([...given, 'https://example.invalid/data/run.zarr']);
  reaches = (path) =>
    check({ path, access: 'write' }).then(
      () => true,
      ({ kind }) => kind,
    );
});

it.each([
  'run.zarr',
  'run.zarr/waveform/c/0',
  'run.scan.zarr',
  'run.scan-2.zarr.partial/phi',
  'run.verdicts.csv',
  'raw.zarr',
  'raw.scan.zarr',
  'vla.position.zarr',
  'alias.zarr',
  'alias.scan.zarr',
])('reaches %s', async (name) => {
  expect(await reaches(`${folder}/${name}`)).toBe(true);
});

it.each([
  '',
  'other.zarr',
  'run.zarr2',
  'run.2.zarr',
  'run.notes.csv',
  'run2.scan.zarr',
  'vla.zarr',
  'drive/run.scan.zarr',
  'run.zarr/../other.zarr',
  'run.zarr/link',
  'run.zarr/link/new',
  'run.zarr/link/..',
  'run.skymap.zarr',
  'run.delays.csv',
])('refuses %j', async (name) => {
  expect(await reaches(`${folder}/${name}`)).toBe('forbidden');
});

it('reaches a URL only below one that it was given', async () => {
  const store = 'https://example.invalid/data/run.zarr';
  expect(await reaches(`${store}/waveform`)).toBe(true);
  for (const url of [
    `${store}2`,
    `${store}/../x`,
    `${store}/%2e%2e/x`,
    `${store}/..%2fx`,
    'https://example.invalid/',
  ]) {
    expect(await reaches(url), url).toBe('forbidden');
  }
});
