import { once } from 'node:events';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, it, vi } from 'vitest';
import { createGroup, openGroup } from '@/formats/zarr';
import { boresightJson } from '../support/run';
import { count, makeRun, newPath, put } from './stores';

const servers = [];
afterEach(() => {
  vi.unstubAllEnvs();
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

/** Serves a folder on loopback. `meddle(key, response, bytes, request)` returns true if it has answered. */
async function serve(folder, meddle = () => false) {
  const requests = [];
  const server = createServer((request, response) => {
    const key = decodeURIComponent(request.url.split('?')[0].slice(1));
    const bytes = existsSync(join(folder, key)) ? readFileSync(join(folder, key)) : undefined;
    requests.push({ key, url: request.url, ...request.headers });
    if (meddle(key, response, bytes, request)) return;
    const [, from, to] = /bytes=(\d*)-(\d+)/.exec(request.headers.range) ?? [];
    if (!bytes || to === undefined) return response.writeHead(bytes ? 200 : 404).end(bytes);
    const [first, last] = from === '' ? [bytes.length - to, bytes.length - 1] : [+from, +to];
    response
      .writeHead(206, { 'content-range': `bytes ${first}-${last}/${bytes.length}` })
      .end(bytes.subarray(first, last + 1));
  });
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

async function plainStore(options = {}) {
  const path = newPath();
  await put(await createGroup(path), 'a #1', count(8, 1), { dtype: 'uint8', chunkShape: [2], ...options });
  return path;
}

const arrayAt = async (url, options = {}) => (await openGroup(url, { retries: 1, ...options })).array('a #1');
const valuesAt = async (url, options?) => [...(await (await arrayAt(url, options)).read()).data];
const onChunk = (answer) => (key, response, bytes) => key.endsWith('c/1') && (answer(response, bytes), true);

it.each([2, 3])(
  'lists version %i from its consolidated metadata, and reads a stale array as it is now',
  async (format) => {
    const [path, later] = [await makeRun({ format }), await makeRun({ format, times: 5 })];
    const { url, requests } = await serve(
      later,
      (key, response) =>
        /^(zarr.json|.zmetadata)$/.test(key) &&
        existsSync(join(path, key)) &&
        response.end(readFileSync(join(path, key))),
    );
    const root = await openGroup(url);
    expect((await root.paths()).arrays).toEqual(['antenna', 'frequency', 'pol', 'power', 'time']);
    expect(requests.filter(({ key }) => key.includes('/'))).toEqual([]);
    expect([...(await (await root.array('power')).read()).data]).toEqual(count(30));
  },
);

it('says that an unconsolidated group cannot be listed, and opens its nodes by name', async () => {
  const { url } = await serve(await plainStore());
  await expect((await openGroup(url)).children()).rejects.toThrow('cannot be listed');
  await expect(openGroup(url, { mode: 'update' })).rejects.toMatchObject({ kind: 'forbidden' });
  expect((await boresightJson('zarr', 'read', url, 'a #1')).values).toEqual(count(8, 1));
});

it.each([
  ['500', (response) => response.writeHead(500).end(), 'answered 500'],
  ['403', (response) => response.writeHead(403).end(), 'was refused'],
  ['204', (response) => response.writeHead(204).end(), 'answered 204'],
  ['a login page', (response) => response.end('<!DOCTYPE html><p>Log in'), 'web page'],
  ['too few bytes', (response, bytes) => response.end(bytes.subarray(1)), 'is damaged'],
  [
    'half an answer',
    (response) => response.writeHead(200, { 'content-length': 2 }).write('x', () => response.destroy()),
    'could not be fetched',
  ],
])('never takes %s for an absent chunk', async (_, answer, words) => {
  const { url, requests } = await serve(await plainStore(), onChunk(answer));
  await expect(valuesAt(url)).rejects.toThrow(words);
  expect(requests.filter(({ key }) => key.endsWith('c/1')).length).toBeLessThanOrEqual(2);
});

it('gives up on silence, and stops when it is cancelled', async () => {
  const { url } = await serve(await plainStore(), () => true);
  await expect(openGroup(url, { timeoutSeconds: 0.1, retries: 1 })).rejects.toThrow('no answer in 0.1 s');
  const cancel = new AbortController();
  const cancelling = await serve(
    await plainStore(),
    onChunk(() => cancel.abort()),
  );
  const array = await arrayAt(cancelling.url);
  await expect(array.read(null, { signal: cancel.signal })).rejects.toMatchObject({ name: 'AbortError' });
});

it('waits for a slow answer, and tries again after a failure that passes', async () => {
  let attempts = 0;
  const flaky = (response, bytes) =>
    attempts++ === 0
      ? response.writeHead(503).end()
      : response.write(bytes.subarray(0, 1), () => sleep(150).then(() => response.end(bytes.subarray(1))));
  expect(await valuesAt((await serve(await plainStore(), onChunk(flaky))).url)).toEqual(count(8, 1));
});

it('takes 404 for absent, and 403 only when told to', async () => {
  const path = await plainStore();
  rmSync(join(path, 'a #1/c/1'));
  const forbidding = await serve(path, (_, response, bytes) => !bytes && response.writeHead(403).end());
  expect(await valuesAt((await serve(path)).url)).toEqual([1, 2, 0, 0, 5, 6, 7, 8]);
  expect(await valuesAt(forbidding.url, { forbiddenIsAbsent: true })).toEqual([1, 2, 0, 0, 5, 6, 7, 8]);
});

it('reads one chunk of a shard by ranges, copes without them, and refuses the wrong range', async () => {
  const path = await plainStore({ shardShape: [8] });
  const { url, requests } = await serve(path);
  expect([...(await (await arrayAt(url)).read([5])).data]).toEqual([6]);
  expect(requests.flatMap(({ range }) => range ?? [])).toEqual(['bytes=-68', 'bytes=4-5']);
  expect(
    await valuesAt((await serve(path, (_, response, bytes) => bytes && response.end(bytes))).url),
  ).toEqual(count(8, 1));
  const shifted = (_, response, bytes, { headers }) =>
    headers.range === 'bytes=0-7' &&
    response.writeHead(206, { 'content-range': 'bytes 1-8/76' }).end(bytes.subarray(1, 9));
  await expect(valuesAt((await serve(path, shifted)).url)).rejects.toThrow('other bytes than were asked for');
});

it('caches for a lifetime, and afresh on refresh', async () => {
  const { url, requests } = await serve(await plainStore());
  const fetchesOf = async (array, between) => {
    (await array.read([{ stop: 2 }])).data.fill(99);
    await between(array);
    const before = requests.length;
    expect([...(await array.read([{ stop: 2 }])).data]).toEqual([1, 2]);
    return requests.length - before;
  };
  const lasting = { cacheSeconds: 3600 };
  expect(await fetchesOf(await arrayAt(url, lasting), () => undefined)).toBe(0);
  expect(await fetchesOf(await arrayAt(url, lasting), (array) => array.refresh())).toBe(1);
  expect(await fetchesOf(await arrayAt(url, { cacheSeconds: 0.02 }), () => sleep(60))).toBe(1);
  expect(await fetchesOf(await arrayAt(url, { cacheSeconds: 0 }), () => undefined)).toBe(1);
});

it('sends headers only to the address that they are for, and keeps the query', async () => {
  const path = await plainStore();
  const [ours, other] = [await serve(path), await serve(path)];
  vi.stubEnv('BORESIGHT_HTTP', JSON.stringify({ [ours.url]: { headers: { 'x-token': 'test' } } }));
  await Promise.all([valuesAt(`${ours.url}/?key=1`), valuesAt(other.url)]);
  expect(new Set(ours.requests.map((request) => request['x-token'] + request.url.slice(-6)))).toEqual(
    new Set(['test?key=1']),
  );
  const redirect = (key, response) =>
    response.writeHead(302, { location: `${other.url}/${encodeURIComponent(key)}` }).end();
  expect(await valuesAt((await serve(path, redirect)).url, { headers: { 'x-token': 'test' } })).toEqual(
    count(8, 1),
  );
  expect(other.requests.some((request) => 'x-token' in request)).toBe(false);
});
