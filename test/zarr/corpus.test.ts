import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { decodeNumbers, readLabels } from '@/formats/cf';
import { inheritedAttributes } from '@/formats/cf/axes/read';
import { isCharacterArray } from '@/formats/cf/labels';
import { decodeTimes } from '@/formats/cf/time';
import { formatTimestamp } from '@/formats/cf/timestamps';
import { findRefs, resolveRef } from '@/formats/zarr/ref';
import { valuesJson } from '@/formats/zarr/values/to-json';
import { describeNeeding } from '../support/needs';
import { openEntry, readManifest } from './corpus';

const KINDS = {
  'damaged-chunk': 'damaged',
  'bad-metadata': 'damaged',
  'unsupported-codec': 'unsupported',
  'unsupported-feature': 'unsupported',
};
/** Its .zmetadata gives the arrays attributes, and their own .zattrs files are not there. */
const STALE_THOUGH_LISTED_FRESH = { 'ngvla_proto_2025.zarr': ['point_cloud', 'qps_coefficients'] };
const titled = (entries) =>
  entries.map((entry) => [`${entry.archive} ${entry.store} /${entry.path ?? entry.at ?? ''}`, entry]);

function expectClose(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length);
  expected.map(Number).forEach((value, at) => {
    if (!Number.isFinite(value)) expect(Number(actual[at])).toBe(value);
    else expect(Math.abs(actual[at] - value)).toBeLessThanOrEqual(tolerance * Math.abs(value));
  });
}

function plainAttribute(value) {
  if (value?.$float) return Number(value.$float);
  if (value?.$int) return BigInt(value.$int);
  if (Array.isArray(value)) return value.map(plainAttribute);
  if (value === null || typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, plainAttribute(item)]));
}

function selectorOf(selector) {
  if (selector?.slice) return { start: selector.slice[0], stop: selector.slice[1], step: selector.slice[2] };
  return selector?.indices ?? selector?.mask ?? selector;
}

async function expectDecoded(array, data, { kind, decoded, calendar }) {
  if (kind === 'number') expectClose(decodeNumbers(array, data), decoded, 1e-6);
  if (kind === 'string') expect(await readLabels(array)).toEqual(decoded);
  if (kind !== 'time') return;

  const times = decodeTimes(array, data, await inheritedAttributes(array));
  const digits = array.dtype.startsWith('float') ? 6 : 9;
  const padded = (text) =>
    text.replace(/(?:\.(\d*))?Z?$/, (_, fraction = '') => `.${fraction.padEnd(9, '0').slice(0, digits)}`);
  const written = times.ns.map((ns) => (ns === null ? 'NaT' : formatTimestamp(ns, times.calendar)));
  expect(written.map(padded)).toEqual(decoded.map(padded));
  expect(times.calendar.isReal).toBe(calendar === undefined);
}

describeNeeding(['corpus'], 'the conformance corpus', () => {
  const { arrays, stores, selections, refs } = readManifest();

  it.each(titled(arrays.filter(({ error }) => !error)))('reads %s', async (_, entry) => {
    const array = await openEntry(entry);
    const { shape, data } = await array.read();
    expect({ shape, dtype: array.dtype }).toEqual({ shape: entry.shape, dtype: entry.dtype });
    if (entry.sha256) {
      expect(
        createHash('sha256')
          .update(data.map((value) => (Number.isNaN(value) ? 0 : value)))
          .digest('hex'),
      ).toBe(entry.sha256);
    } else if (entry.tolerance) expectClose(data, entry.values, entry.tolerance);
    else expect([entry.values, entry.alsoAccept]).toContainEqual(valuesJson(array.type, data));
    if (!entry.cf) return;
    expect(array.dimensionNames.slice(0, isCharacterArray(array) ? -1 : undefined)).toEqual(entry.cf.dims);
    await expectDecoded(array, data, entry.cf);
  });

  it.each(titled(arrays.filter(({ error }) => error)))('refuses %s, and names it', async (_, entry) => {
    const reading = openEntry(entry).then((array) => array.read());
    await expect(reading).rejects.toMatchObject({
      kind: KINDS[entry.error],
      message: expect.stringContaining(entry.path),
    });
  });

  it.each(titled(stores))('lists %s', async (_, entry) => {
    const root = await openEntry(entry, '');
    expect(root.format).toBe(entry.format);
    for (const [path, attributes] of Object.entries(entry.attributes ?? {})) {
      expect((await openEntry(entry, path)).attributes).toEqual(plainAttribute(attributes));
    }
    if (root.kind === 'array') return;
    const broken = [];
    const paths = await root.paths({ onBroken: (path) => broken.push(path) });
    const held = arrays.filter(({ archive, store }) => archive === entry.archive && store === entry.store);
    expect([...paths.arrays, ...broken].sort()).toEqual(held.map(({ path }) => path).sort());
    if (entry.groups)
      expect(['', ...paths.groups].sort()).toEqual([...new Set(['', ...entry.groups])].sort());
    if (entry.consolidated === 'stale')
      expect(await root.staleConsolidation()).toEqual(['added', 'grown', 'removed']);
    else if (entry.consolidated)
      expect(await root.staleConsolidation()).toEqual(STALE_THOUGH_LISTED_FRESH[entry.store] ?? []);
  });

  it.each(titled(selections))('selects from %s', async (_, entry) => {
    const array = await openEntry(entry);
    const { shape, data } = await (entry.mode === 'points'
      ? array.readPoints(entry.selection)
      : array.read(entry.selection.map(selectorOf)));
    expect({ shape, values: valuesJson(array.type, data) }).toEqual({
      shape: entry.shape,
      values: entry.values,
    });
  });

  it.each(titled(refs))('follows %s', async (_, entry) => {
    const from = await openEntry(entry, entry.from);
    expect(findRefs(from)).toContainEqual({ at: entry.at, ref: entry.ref });
    if (entry.uriMeans)
      await expect(resolveRef(from, entry.ref)).rejects.toMatchObject({ reason: 'other-store' });
    const resolving = resolveRef(from, entry.ref, {
      openUri: () => openEntry({ ...entry, store: entry.uriMeans }, ''),
    });
    if (entry.error) return expect(resolving).rejects.toMatchObject({ reason: entry.error });
    const { node, value } = await resolving;
    expect([node.path, value]).toEqual([entry.target.path, entry.value]);
    expect(node.store.location).toContain(entry.target.store);
  });
});
