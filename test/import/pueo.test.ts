import { cpSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { attitudeAt } from '@/datasets/import/pueo/attitude';
import { corpusPath, scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { HORN_CHANNELS } from './packet-writer';
import { expectPattern, fileOf, imported, mapFile } from './support';

const MV_PER_COUNT = 500 / 2048;
const RAW = [...HORN_CHANNELS].reverse();
const VOLTS = Array.from({ length: 192 }, (_, at) => 207 - at);
const raw = () => ({ geometry: 'pueo', channelMap: mapFile(RAW) });
const volts = () => ({ geometry: 'pueo', channelMap: mapFile(VOLTS) });

describeNeeding(['corpus'], 'files in the layouts of pueoEvent and libpueorawdata', () => {
  const layout = (name) => corpusPath('pulse/pueo/layout', name);

  it('reads a flight run: counts, times, triggers and attitude by time', async () => {
    const store = await imported(layout('run9001'), raw());
    await expectPattern(store, RAW, MV_PER_COUNT);
    expect(store.sampling).toEqual({ count: 1024, firstNs: 0, stepNs: expect.closeTo(1 / 3, 9) });
    expect(store.headers).toMatchObject([
      { run: 9001, event: 100, time: 1766500000.25, trigger: 'radio' },
      { run: 9001, event: 101, time: 1766500001.25, trigger: 'software' },
    ]);
    expect(store.headers.map(({ attitude }) => attitude.headingDeg)).toEqual([123.5, 124.5]);
  });

  it.each(['run9002', 'run9003'])('reads the volts, start times and truth of %s', async (run) => {
    const store = await imported(layout(run), volts());
    await expectPattern(store, VOLTS, 1 / 4096);
    expect(store.numbers).toEqual([100, 101]);
    expect((await store.waveform(1, '101H')).startNs).toBe(0.25);
    expect(store.headers[1].source.direction).toEqual({ phiDeg: 41.5, thetaDeg: 90 + 9.25 });
    expect(store.warnings).toMatch(/payloadTheta.*unconfirmed/);
  });

  it('takes the meaning of payloadTheta as a setting', async () => {
    const store = await imported(layout('run9002'), { ...volts(), payloadTheta: 'up', events: [100, 100] });
    expect(store.headers.map(({ source }) => source.direction.thetaDeg)).toEqual([90 - 8.25]);
  });

  it('reads gzipped packets', async () => {
    const store = await imported(layout('two-events.wfs.gz'), raw());
    await expectPattern(store, RAW, MV_PER_COUNT);
    expect(store.result.damaged).toBe(0);
    expect(store.headers).toMatchObject([
      { run: 9001, event: 100, trigger: 'radio', attitude: { headingDeg: 123.5 } },
      { run: 9001, event: 101, trigger: 'software', attitude: { headingDeg: 123.5 } },
    ]);
  });

  it('finds the run from any one of its files', async () => {
    expect((await imported(layout('run9001/headFile9001.root'), raw())).numbers).toEqual([100, 101]);
  });

  it('refuses to put counts and volts in one store', async () => {
    const options = { geometry: 'pueo', channelMap: mapFile([0, 1, 2]) };
    await expect(imported([layout('run9001'), layout('run9002')], options)).rejects.toThrow(
      /Import them separately/,
    );
  });

  it("refuses another run's headers", async () => {
    const folder = scratchFolder();
    cpSync(
      'test/fixtures/import/sim/run10/SimulatedPueoEventFile10.root',
      join(folder, 'usefulEventFile10.root'),
    );
    cpSync(layout('run9001/headFile9001.root'), join(folder, 'headFile10.root'));
    await expect(imported(folder, volts())).rejects.toThrow(
      /is event 0, but its header is that of event 100/,
    );
  });

  it('leaves out an event whose basket fails its checksum', async () => {
    const bytes = readFileSync(layout('run9002/SimulatedPueoEventFile9002.root'));
    bytes[60_000] ^= 0x10;
    const store = await imported(fileOf('usefulEventFile9002.root', bytes), volts());
    expect(store.warnings).toMatch(/event 100 is damaged/);
    await expectPattern(store, VOLTS, 1 / 4096, [1]);
  });
});

describe('files made from descriptions', () => {
  it('reads a folder of runs in order, past an empty one, with the source opposite RFdir_payload', async () => {
    const store = await imported('test/fixtures/import/sim', volts());
    expect(store.headers.map(({ run, event }) => `${run}/${event}`)).toEqual([
      '-2/0',
      '-2/1',
      '10/0',
      '10/1',
    ]);
    await expectPattern(store, VOLTS, 1 / 4096, [0, 1, 0, 1]);
    const source = { direction: { phiDeg: expect.closeTo(30 + 180), thetaDeg: expect.closeTo(180 - 60) } };
    expect(store.headers.map((header) => header.source)).toMatchObject([source, null, source, null]);
    expect(store.headers[1].attitude).toMatchObject({ latitudeDeg: -78.5, headingDeg: 11, rollDeg: -0.25 });
    expect(store.warnings).toMatch(/run3.* holds no events/);
  });

  it.each([-2, 10])("reads the simulator's own file of run %i when it is alone", async (run) => {
    const name = `IceFinal_${run}_allTree.root`;
    const path = fileOf(name, readFileSync(`test/fixtures/import/sim/run${run}/${name}`));
    const store = await imported(path, {
      geometry: fileOf('horns.csv', 'label,x,y,z\n1H,1,0,0\n1V,1,0,0\n2H,0,1,0\n2V,0,1,0'),
    });
    await expectPattern(store, [0, 1, 2, 3], 1, [0, 1]);
    expect([store.sampling.stepNs, (await store.waveform(0, '2V')).startNs]).toEqual([
      expect.closeTo(1 / 3),
      expect.closeTo(5),
    ]);
    expect(store.headers[0]).toMatchObject({ run, source: { direction: { phiDeg: expect.closeTo(210) } } });
  });

  it('keeps the other runs when one file is cut', async () => {
    const folder = scratchFolder();
    cpSync('test/fixtures/import/sim', folder, { recursive: true });
    truncateSync(join(folder, 'run-2/SimulatedPueoEventFile-2.root'), 5000);
    const store = await imported(folder, volts());
    expect(store.headers.map(({ run }) => run)).toEqual([10, 10]);
    expect(store.result.damaged).toBe(1);
  });

  it('finds the channels of simple ROOT files by their ids, across a wrap of the clock', async () => {
    const store = await imported('test/fixtures/import/run0839', raw());
    expect(store.sampling.count).toBe(32);
    await expectPattern(store, RAW, MV_PER_COUNT);
    expect(store.headers).toMatchObject([
      { run: 839, event: 7900, time: 1766500000.25, trigger: 'radio' },
      { event: 7901, trigger: 'software' },
    ]);
  });

  it('says that a file which only starts like ROOT is damaged', async () => {
    const path = join(scratchFolder(), 'a.root');
    writeFileSync(path, 'root\0 and no more');
    await expect(imported(path, raw())).rejects.toThrow(/a\.root cannot be read as a ROOT file/);
  });
});

describe('attitude by time', () => {
  const fix = (time, heading) => ({ time, values: [-78, 166, 37000, heading, 0, 0] });

  it('turns the short way through north', () => {
    expect(attitudeAt([fix(10, 359), fix(14, 3)], 12).headingDeg).toBeCloseTo(1);
  });

  it('is unknown far from any fix', () => {
    expect(attitudeAt([fix(10, 0), fix(500, 90)], 100)).toBeNull();
  });
});
