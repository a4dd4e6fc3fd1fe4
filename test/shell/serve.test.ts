import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { decode, encode } from '@/api/bridge-codec';
import { scratchFolder } from '../support/files';
import { boresight } from '../support/run';
import { connectTo, startServer } from '../support/server';

let folder, given, server, url;

beforeAll(async () => {
  folder = scratchFolder();
  given = join(folder, 'run.zarr');
  mkdirSync(given);
  for (const name of ['run.verdicts.csv', 'private.txt']) writeFileSync(join(folder, name), '');
  server = await startServer([given]);
  url = new URL(server.url);
});
afterAll(() => server.stop());

async function fetchPage(path, headers = {}) {
  const [response] = await once(get({ host: url.hostname, port: url.port, path, headers }), 'response');
  return {
    status: response.statusCode,
    headers: response.headers,
    body: Buffer.concat(await response.toArray()).toString(),
  };
}

function socketStatus(search, options) {
  const socket = new WebSocket(`ws://${url.host}/session${search}`, options);
  return new Promise((done) => {
    socket.on('open', () => (socket.close(), done(101)));
    socket.on('unexpected-response', (request, { statusCode }) => (request.destroy(), done(statusCode)));
  });
}

it('prints a loopback address, and serves the page there under a strict policy', async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/);
  const { status, headers, body } = await fetchPage(`/${url.search}`);
  expect(status).toBe(200);
  expect(body).toContain('<title>Boresight</title>');
  expect(headers['content-security-policy']).toContain("default-src 'none'");
  expect(headers['content-security-policy']).not.toContain('unsafe');
});

it('refuses a wrong token, Host or Origin', async () => {
  const wrong = `?token=${'0'.repeat(48)}`;
  for (const search of ['', '?token=', wrong, `?token=${'%C3%A9'.repeat(48)}`]) {
    expect((await fetchPage(`/${search}`)).status).toBe(403);
    expect(await socketStatus(search, { origin: url.origin })).toBe(403);
  }
  for (const host of ['example.invalid', `127.0.0.1.example.invalid:${url.port}`]) {
    expect((await fetchPage(`/${url.search}`, { host })).status).toBe(403);
    expect(await socketStatus(url.search, { origin: `http://${host}`, headers: { host } })).toBe(403);
  }
  for (const origin of ['http://example.invalid', 'http://127.0.0.1:1', 'null']) {
    expect((await fetchPage(`/${url.search}`, { origin })).status).toBe(403);
    expect(await socketStatus(url.search, { origin })).toBe(403);
  }
  expect(await socketStatus(url.search, {})).toBe(403);
  expect(await socketStatus(url.search, { origin: url.origin })).toBe(101);
});

it('works through a tunnel from another port', async () => {
  const host = 'localhost:9000';
  expect(await socketStatus(url.search, { origin: `http://${host}`, headers: { host } })).toBe(101);
});

it("lets the page's cookie open its scripts and nothing else", async () => {
  const { headers, body } = await fetchPage(`/${url.search}`);
  const cookie = headers['set-cookie'][0].split(';')[0];
  const script = /\/assets\/[\w-]+\.js/.exec(body)[0];
  expect((await fetchPage(script)).status).toBe(403);
  expect((await fetchPage(script, { cookie })).status).toBe(200);
  for (const path of ['/', '/assets/../../main/cli.cjs', '/assets/..%2f..%2fmain%2fcli.cjs']) {
    expect((await fetchPage(path, { cookie })).status, path).toBeGreaterThanOrEqual(403);
  }
  expect(await socketStatus('', { origin: url.origin, headers: { cookie } })).toBe(403);
});

it('neither reads, lists nor writes a path that it was not given', async () => {
  const { call, close } = await connectTo(server.url);
  const out = join(folder, 'elsewhere.zarr');
  const refused = await Promise.all([
    call('datasets.info', { path: join(folder, 'private.txt') }),
    call('files.list', { path: folder }),
    call('files.example', {}),
    call('simulation.run', { out, events: 1 }),
    call('simulation.run', { out: join(folder, 'run.events.zarr'), geometry: join(folder, 'private.txt') }),
  ]);
  expect(refused.map(({ problem }) => problem?.kind)).toEqual(Array(5).fill('forbidden'));
  expect(existsSync(out)).toBe(false);
  const { value } = await call('files.listBeside', { paths: [given] });
  expect(value.map(({ path }) => path)).toEqual([given, join(folder, 'run.verdicts.csv')]);
  close();
});

it('drops a client that sends nonsense, and goes on', async () => {
  for (const nonsense of [Buffer.of(0x9f, 0xfb), encode({ type: 'call' })]) {
    const socket = new WebSocket(`ws://${url.host}/session${url.search}`, { origin: url.origin });
    const [greeting] = await once(socket, 'message');
    expect(decode(greeting).paths).toEqual([given]);
    socket.send(nonsense);
    expect((await once(socket, 'close'))[0]).toBe(1008);
  }
});

it('says so when the port is taken or a path is missing', async () => {
  expect(await boresight('serve', given, '--port', url.port)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`Port ${url.port} is in use`),
  });
  expect(await boresight('serve', join(folder, 'absent'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('absent: there is no such file'),
  });
});

it('serves an example run when given no path, and ends cleanly when stopped', async () => {
  const example = await startServer([]);
  const { call, served } = await connectTo(example.url);
  expect((await call('datasets.info', { path: served[0] })).value).toMatchObject({
    kind: 'events',
    events: 40,
  });
  expect(await example.stop()).toEqual([0, null]);
});
