// Through the command line: what a refusal costs past each limit, and what ten times the usual job costs.
import { mkdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { scratchFolder } from '../test/support/files';
import { boresightJson } from '../test/support/run';
import { measureCommand, measureOutcome } from './support/measure';
import { figure, target } from './support/report';

const MIB = 2 ** 20;
const GROUP = '{"zarr_format": 3, "node_type": "group"}';

function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** An array of one gzip chunk, which unpacks to 4 GiB of zeros. */
function arrayOf(dtype, length) {
  const isText = dtype === 'string';
  const metadata = {
    zarr_format: 3,
    node_type: 'array',
    shape: [length],
    data_type: dtype,
    chunk_grid: { name: 'regular', configuration: { chunk_shape: [length] } },
    chunk_key_encoding: { name: 'default' },
    fill_value: isText ? '' : 0,
    codecs: [{ name: isText ? 'vlen-utf8' : 'bytes' }, { name: 'gzip', configuration: { level: 9 } }],
  };
  const chunk = Buffer.concat(new Array(1024).fill(gzipSync(Buffer.alloc(4 * MIB))));
  return folderOf({ 'zarr.json': JSON.stringify(metadata), 'c/0': chunk });
}

/** Channels scattered through a cube of 4 m. They have no azimuths, so every two form a pair. */
function geometryOf(channels) {
  const rows = Array.from({ length: channels }, (_, at) =>
    [`c${at}`, ...[2, 3, 5].map((prime) => 4 * ((at * Math.sqrt(prime)) % 1))].join(),
  );
  return join(folderOf({ 'array.csv': ['channel,x_m,y_m,z_m', ...rows].join('\n') }), 'array.csv');
}

const newStore = () => join(scratchFolder(), 'store.zarr');

async function simulated(...options) {
  const { out } = await boresightJson('simulate', '--out', newStore(), ...options);
  return out;
}

/** A store whose metadata claim events of this size. */
async function claiming(channels, samples) {
  const store = await simulated('--events', 1);
  const [root, waveform] = ['.', 'waveform'].map((node) => join(store, node, 'zarr.json'));
  const change = (path, changes) =>
    writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), ...changes }));
  change(root, { consolidated_metadata: undefined });
  change(waveform, { shape: [1, channels, samples] });
  return store;
}

async function refusal(name, message, ...args) {
  const { result, cpuSeconds, peakMegabytes } = await measureOutcome(...args, '--workers', 1);
  if (![1, 2].includes(result.status) || !message.test(result.stderr))
    throw new Error(`${name}: exit ${result.status} is not the refusal ${message}. ${result.stderr}`);
  target(`${name}, time to refuse`, cpuSeconds, { atMost: 5, unit: 'CPU s' });
  target(`${name}, peak memory`, peakMegabytes, { atMost: 1000, unit: 'MB' });
}

const reading = (store) => ['zarr', 'read', store, '--select', 0];
const withMetadata = (text) => folderOf({ 'zarr.json': text });
const long = withMetadata(GROUP);
truncateSync(join(long, 'zarr.json'), 4096 * MIB);
const deep = Array.from({ length: 100 }, (_, depth) => [`${'g/'.repeat(depth)}zarr.json`, GROUP]);
const unpaired = await simulated('--geometry', geometryOf(4096), '--events', 1, '--samples', 64);
const usual = await simulated('--events', 1);

await refusal('4 GiB of metadata', /over the limit of 64 MiB/, ...reading(long));
await refusal('20 million items of metadata', /items/, ...reading(withMetadata(`[${'{},'.repeat(2e7)}0]`)));
await refusal('metadata a million deep', /nested more than/, ...reading(withMetadata('['.repeat(1e6))));
await refusal('groups 100 deep', /nested more than/, 'zarr', 'verify', folderOf(Object.fromEntries(deep)));
await refusal('a chunk of 4 GiB', /limit of 512 MiB/, ...reading(arrayOf('uint8', 4096 * MIB)));
await refusal('4 GiB packed in a chunk of 1 MiB', /more than the/, ...reading(arrayOf('uint8', MIB)));
await refusal('4 GiB packed in a chunk of 512 MiB', /more than the/, ...reading(arrayOf('uint8', 512 * MIB)));
await refusal('4 GiB packed in a chunk of strings', /limit/, ...reading(arrayOf('string', 1)));
await refusal('a million channels', /the limits are/, 'scan', await claiming(1e6, 1024));
await refusal('a billion samples', /the limits are/, 'scan', await claiming(192, 1e9));
await refusal('4,096 channels of a million samples', /the limits are/, 'scan', await claiming(4096, MIB));
await refusal('8 million pairs in skymap', /more pairs than/, 'skymap', unpaired);
await refusal('8 million pairs in calibrate', /more pairs than/, 'calibrate', unpaired, '--method', 'plain');
await refusal('648 million grid nodes', /nodes is over the limit/, 'skymap', usual, '--step', 0.01);

const mapping = (store, ...options) =>
  measureCommand('skymap', store, '--out', newStore(), '--workers', 1, ...options);

/** Ten PUEO rings, each a subarray, are ten times the channels and ten times the pairs. */
function ringsOf(count) {
  const rows = Array.from({ length: 96 * count }, (_, at) => {
    const [sector, level, ring] = [at % 24, Math.floor(at / 24) % 4, Math.floor(at / 96)];
    const [azimuthRad, radiusM] = [(sector * Math.PI) / 12, 1.5 + 0.3 * level];
    const positionM = [radiusM * Math.cos(azimuthRad), radiusM * Math.sin(azimuthRad), 1.5 * level];
    return [`c${at}`, ...positionM, sector + 1, `s${ring}`].join();
  });
  const text = ['channel,x_m,y_m,z_m,sector,subarray', ...rows].join('\n');
  return join(folderOf({ 'rings.csv': text }), 'rings.csv');
}

const ofRings = (count, ...options) => simulated('--geometry', ringsOf(count), ...options);
const ring = await ofRings(1, '--events', 100);
// A tenth of the events at ten times the size is the same work, so start-up weighs alike in both.
const LARGER = {
  channels: [await ofRings(10, '--events', 10)],
  samples: [await ofRings(1, '--events', 10, '--samples', 10_240)],
  'grid nodes': [ring, '--events', '1:10', '--step', 10 ** -0.5],
};

for (const method of ['refined', 'plain']) {
  const base = await mapping(ring, '--method', method);
  figure(`${method}, 100 usual events, time`, base.cpuSeconds, 'CPU s');
  figure(`${method}, 100 usual events, peak memory`, base.peakMegabytes, 'MB');
  for (const [name, args] of Object.entries(LARGER)) {
    const { cpuSeconds, peakMegabytes } = await mapping(...args, '--method', method);
    const job = `${method}, 10 events with ten times the ${name}`;
    target(`${job}, time`, cpuSeconds, { atMost: 2 * base.cpuSeconds, unit: 'CPU s' });
    target(`${job}, peak memory`, peakMegabytes, { atMost: 1000, unit: 'MB' });
  }
}
