import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import Zstd from 'numcodecs/zstd';
import { describe, expect, it } from 'vitest';
import { ProblemError } from '@/api/problem';
import { loadGeometry } from '@/datasets/geometry';
import { findParts } from '@/datasets/import/find';
import { openEach } from '@/datasets/import/open';
import { scratchFolder } from '../support/files';
import { attitudePacket, eventPacket, packet } from './packet-writer';
import { fileOf } from './support';

const numRuns = Number(process.env.BORESIGHT_FUZZ_RUNS ?? 200);
const folder = scratchFolder();
const TOKENS = [
  ...',;\t "\'\n\r#.-()|',
  '1,234',
  '1e999',
  '99999999999',
  '0',
  'x',
  '(in)',
  'sep=',
  '\0',
  '\xff\xfe',
];

/** The bytes with a few stretches overwritten, inserted, removed or cut off. */
function mutated(bytes) {
  const insert = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom(...TOKENS).map((token) => Buffer.from(token, 'latin1')),
  );
  const edit = fc.tuple(
    fc.oneof(fc.nat(bytes.length), fc.nat(130)),
    insert,
    fc.constantFrom('over', 'over', 'over', 0, 0, 7, Infinity),
  );
  return fc
    .noBias(fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map((edits) =>
      edits.reduce(
        (now, [at, added, removed]) =>
          Buffer.concat([
            now.subarray(0, at),
            added,
            now.subarray(at + (removed === 'over' ? added.length : removed)),
          ]),
        Buffer.from(bytes),
      ),
    );
}

/** It may succeed, or refuse in words. */
const survives = (inputs, name, read) =>
  fc.assert(
    fc.asyncProperty(inputs, async (bytes) => {
      await read(fileOf(name, bytes, folder)).catch((error) => {
        if (!(error instanceof ProblemError)) throw error;
      });
    }),
    { numRuns, timeout: 10_000, endOnFailure: true },
  );

async function readEvents(path, onEvent = () => undefined) {
  const reporting = { options: { sampleRate: 1 }, warn() {}, damaged() {} };
  for await (const recording of openEach(await findParts([path]), reporting)) {
    for await (const { event } of recording?.read(() => true) ?? []) onEvent(event);
  }
}

function npy(descr, shape, bytes) {
  const header = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape},), }\n`;
  return Buffer.concat([
    Buffer.from('\x93NUMPY\x01\x00', 'latin1'),
    Buffer.from([header.length, 0]),
    Buffer.from(header),
    Buffer.alloc(bytes, 1),
  ]);
}

describe('a seeded fuzz', { timeout: 600 * numRuns }, async () => {
  const eventOf = (event) =>
    eventPacket({ event, waveforms: [0, 1, 2].map(() => new Int16Array(16).fill(event)) });
  const packets = Buffer.concat([eventOf(1), attitudePacket(1766500000, 5), eventOf(2), eventOf(3)]);
  const array = npy('<i2', [2, 3, 16], 192);
  const zstd = await Zstd.fromConfig({ id: 'zstd' }).encode(packets);

  it.each([
    ['plain', packets],
    ['gzip', gzipSync(packets)],
    ['zstd', zstd],
  ])('of %s packets gives no wrong sample', (_, bytes) =>
    survives(mutated(bytes), 'a.wfs', (path) =>
      readEvents(path, ({ header, waveforms }) =>
        expect(waveforms).toEqual(Array(3).fill(new Int16Array(16).fill(header.event))),
      ),
    ),
  );

  it('of payloads under a right checksum', () => {
    const framed = fc.tuple(
      fc.constantFrom(0xda7a, 0xea7a, 0xa771),
      fc.nat(3),
      mutated(eventOf(1).subarray(8)),
    );
    return survives(
      framed.map((parts) => packet(...parts)),
      'b.wfs',
      readEvents,
    );
  });

  it('of .npy files', () => survives(mutated(array), 'a.npy', readEvents));

  it('of .npz files, inside and out', async () => {
    const zipped = (channel) =>
      zipSync({ 'waveform.npy': array, 'channel.npy': channel }, { mtime: '2020-01-01' });
    await survives(mutated(zipped(npy('<U2', [3], 24))), 'a.npz', readEvents);
    await survives(mutated(npy('<U2', [3], 24)).map(zipped), 'b.npz', readEvents);
  });

  it.each([
    '# survey\nchannel,"x (in)",y_m,z,delay,pol\nA,1.5,2,3,4,H\nB,-1,2e1,3,4,V\nC,0,0,0,0,V\n',
    '0\t1,5\t2\t3\n1\t2,5\t-2\t3\n2\t0\t0\t0\n',
  ])('of the table %j gives only finite positions', (text) =>
    survives(mutated(Buffer.from(text)), 'a.csv', async (path) => {
      const { channels } = await loadGeometry(path);
      expect(
        channels.flatMap(({ positionM, delayNs }) => [...positionM, delayNs]).every(Number.isFinite),
      ).toBe(true);
    }),
  );

  it('of text waveforms', () => {
    const text = `time a b\n${Array.from({ length: 10 }, (_, at) => `${at} 1.5 -2`).join('\n')}`;
    return survives(mutated(Buffer.from(text)), 'a.txt', readEvents);
  });
});
