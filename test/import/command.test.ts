import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { separationDeg } from '@/science/geometry/vectors';
import { scratchFolder } from '../support/files';
import { steeredMachine } from '../support/machine';
import { boresight, boresightJson, CLI } from '../support/run';
import { eventPacket, HORN_CHANNELS } from './packet-writer';
import { fileOf, mapFile, readStore } from './support';

describe('simulated pulses as raw packets, under a shuffled channel map', () => {
  const folder = scratchFolder();
  const at = (name) => join(folder, name);
  const [wiring] = fc.sample(fc.shuffledSubarray(HORN_CHANNELS, { minLength: 192 }), { numRuns: 1, seed: 3 });
  const array = ['--geometry', 'pueo', '--channel-map', mapFile(wiring)];
  let truth;

  beforeAll(async () => {
    await boresightJson('simulate', '--events', 3, '--snr', 12, '--seed', 8, '--out', at('truth.zarr'));
    truth = await readStore(at('truth.zarr'));
    const packets = [];
    for (const [index, event] of truth.numbers.entries()) {
      const { samples } = await truth.events.read(index);
      const gain = 1500 / samples.reduce((most, sample) => Math.max(most, Math.abs(sample)));
      const waveforms = Array.from({ length: 224 }, () => new Int16Array(1024));
      wiring.forEach((raw, channel) =>
        waveforms[raw].set(
          samples.subarray(1024 * channel, 1024 * (channel + 1)).map((sample) => Math.round(gain * sample)),
        ),
      );
      packets.push(eventPacket({ event, waveforms }));
    }
    writeFileSync(at('run.wfs.gz'), gzipSync(Buffer.concat(packets), { level: 1 }));
  });

  it('point back to their sources', async () => {
    expect(await boresightJson('import', at('run.wfs.gz'), ...array, '--out', at('run.zarr'))).toMatchObject({
      events: 3,
      channels: 192,
    });
    const { results } = await boresightJson('scan', at('run.zarr'));
    expect(results).toHaveLength(6);
    for (const [row, { phi, theta }] of results.entries()) {
      expect(
        separationDeg({ phiDeg: phi, thetaDeg: theta }, truth.headers[row >> 1].source.direction),
      ).toBeLessThan(0.3);
    }
  });

  it('can be selected, and given a known source', async () => {
    const last = truth.numbers[2];
    await boresightJson(
      'import',
      at('run.wfs.gz'),
      ...array,
      '--pol',
      'v',
      '--events',
      `${last}:${last + 9}`,
      '--source-direction',
      '10,95',
      '--compress',
      '--out',
      at('some.zarr'),
    );
    const store = await readStore(at('some.zarr'));
    expect(store.channels).toHaveLength(96);
    expect(store.headers).toMatchObject([
      { event: last, source: { direction: { phiDeg: 10, thetaDeg: 95 } } },
    ]);
  });

  it('are refused without a map, and a filled template serves as one', async () => {
    const refused = await boresight('import', at('run.wfs.gz'), '--geometry', 'pueo', '--out', at('no.zarr'));
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('--channel-map-template') });
    expect(readdirSync(folder).filter((name) => name.startsWith('no.'))).toEqual([]);
    await boresightJson('import', at('run.wfs.gz'), '--channel-map-template', at('template.csv'));
    const filled = readFileSync(at('template.csv'), 'utf8')
      .replace('\n7,,', '\n7,101,H')
      .replace('\n8,,', '\n8,102,H');
    const result = await boresightJson(
      'import',
      at('run.wfs.gz'),
      '--geometry',
      'pueo',
      '--channel-map',
      fileOf('filled.csv', filled),
      '--out',
      at('two.zarr'),
    );
    expect(result.channels).toBe(2);
  });

  it.skipIf(process.platform === 'win32')('leave nothing behind when the import is cancelled', async () => {
    const [empty, machine] = [scratchFolder(), steeredMachine()];
    const { nodeArgs, env } = machine.options;
    const args = [...nodeArgs, CLI, 'import', at('run.wfs.gz'), ...array, '--out', join(empty, 'run.zarr')];
    let child;
    await machine.hold(
      'import.step',
      () => (child = spawn(process.execPath, args, { env, stdio: 'ignore' })),
    );
    expect(readdirSync(empty)).toContain('run.zarr.partial');
    child.kill('SIGINT');
    machine.set();
    const [status] = await once(child, 'close');
    expect(status).not.toBe(0);
    expect(readdirSync(empty)).toEqual([]);
  });
});

it('says what a folder without recordings lacks', async () => {
  const { status, stderr } = await boresight(
    'import',
    scratchFolder(),
    '--out',
    join(scratchFolder(), 'a.zarr'),
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining('holds nothing to import')]);
});
