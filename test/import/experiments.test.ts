import { describe, expect, it } from 'vitest';
import { corpusPath } from '../support/files';
import { describeNeeding } from '../support/needs';
import { expectPattern, fileOf, imported } from './support';

const MV_PER_COUNT = 2500 / 4095;

describeNeeding(['corpus'], 'real recordings', () => {
  it.each([
    ['pulser_data_21.root', 5, -124919],
    ['station21_run476_63events.root', 63, -591161],
  ])('reads every sample of RNO-G %s', async (name, events, sum) => {
    const store = await imported(corpusPath('pulse/rnog', name), {
      geometry: corpusPath('pulse/rnog/station21-channels.csv'),
      refractiveIndex: 1.74,
    });
    let total = 0;
    for (let index = 0; index < events; index++) {
      for (const sample of (await store.events.read(index)).samples)
        total += Math.round(sample / MV_PER_COUNT);
    }
    expect([store.numbers.length, total]).toEqual([events, sum]);
    expect(store.headers[0]).toMatchObject({ run: 476, event: 7 });
    expect(new Date(1000 * store.headers[0].time).toISOString()).toMatch(/^2021-08-18/);
    expect(store.sampling.stepNs).toBeCloseTo(1 / 3.2, 9);
    expect([0, 4, 12].map((at) => store.channels[at])).toMatchObject([
      { pol: 'V', subarray: 'deep', delayNs: 714.4661 },
      { pol: 'H', subarray: 'deep' },
      { subarray: 'surface' },
    ]);
  });

  it("reads ANITA's folder, with each channel's start time from its board", async () => {
    const anita = (name = '') => corpusPath('pulse/anita4', name);
    const store = await imported(anita(), {
      geometry: anita('channels.csv'),
      startTimes: anita('board-offsets.csv'),
    });
    expect(store.numbers).toHaveLength(16);
    expect(store.channels[2]).toMatchObject({
      label: '02TH',
      sector: 2,
      ring: 'T',
      pol: 'H',
      positionM: [0.9008, 0.4166, 2.7374],
    });
    expect((await store.waveform(store.numbers.indexOf(4098827), '02TH')).startNs).toBeCloseTo(
      1.297 + 1.326,
      5,
    );
    expect((await store.waveform(store.numbers.indexOf(45684620), '01TV')).samples[1]).toBeCloseTo(
      -30.3869,
      4,
    );
    expect(store.sampling.stepNs).toBeCloseTo(1 / 2.6, 6);
    expect(store.warnings).toBe('');
  });
});

describe('RNO-G with separate headers, and a NuRadio detector file', () => {
  const entry = (station, channel, more = {}) => ({
    station_id: station,
    channel_id: channel,
    ant_position_x: station,
    ant_position_y: 0,
    ant_position_z: -channel,
    cab_time_delay: 700 + channel,
    ant_type: channel === 1 ? 'createLPDA_100MHz_InfFirn_n1.4' : 'RNOG_vpol_v1_n1.73',
    commission_time: '{TinyDate}:2023-06-01T00:00:00',
    decommission_time: '{TinyDate}:2035-01-01T00:00:00',
    ...more,
  });
  const earlier = {
    cab_time_delay: 1,
    commission_time: '{TinyDate}:2021-06-01T00:00:00',
    decommission_time: '{TinyDate}:2023-06-01T00:00:00',
  };
  const detector = (entries) => fileOf('detector.json', JSON.stringify({ channels: { ...entries } }));

  it('takes the station and period of the data, and its rate and readout delays', async () => {
    const geometry = detector([entry(21, 0), entry(23, 5), entry(23, 1), entry(23, 5, earlier)]);
    const store = await imported('test/fixtures/import/station23', { geometry });
    expect(store.channels).toMatchObject([
      { label: '1', subarray: 'surface' },
      { label: '5', pol: 'V', positionM: [23, 0, -5], delayNs: 705 },
    ]);
    await expectPattern(store, [1, 5], MV_PER_COUNT);
    expect(store.sampling.stepNs).toBeCloseTo(1 / 2.4, 9);
    expect((await store.waveform(0, '5')).startNs).toBe(2.5);
    expect(store.headers).toMatchObject([
      { run: 7, event: 10, time: 1720000000.75, trigger: 'rf+lt' },
      { time: 1720000001.5 },
      { trigger: 'force' },
    ]);
  });

  it('refuses a file for other stations', async () => {
    await expect(
      imported('test/fixtures/import/station23', { geometry: detector([entry(21, 0)]) }),
    ).rejects.toThrow(/does not describe station 23 \(it has 21\)/);
  });
});

describe('text columns', () => {
  const geometry = () => fileOf('geometry.csv', 'channel,board,x,y,z\nA,0,0,0,0\nB,1,1,0,0');
  const rows = (cells) => Array.from({ length: 16 }, (_, at) => cells(at)).join('\n');

  it('matches columns by name, and converts the times', async () => {
    const path = fileOf(
      'shot12.csv',
      `Time (us);B (mV);A (mV)\n${rows((at) => `${(1 + at / 2000).toFixed(4)};${at}.5;${-at}`.replaceAll('.', ','))}`,
    );
    const store = await imported(path, { geometry: geometry() });
    expect(store.numbers).toEqual([12]);
    expect(store.sampling).toEqual({ count: 16, firstNs: 1000, stepNs: expect.closeTo(0.5, 9) });
    expect([store.events.unit, (await store.waveform(0, 'B')).samples[3]]).toEqual(['mV', 3.5]);
  });

  it('splits one file into events, each with its own start', async () => {
    const event = (number) => rows((at) => `${number},${number + at},${at},${number}`);
    const store = await imported(fileOf('all.csv', `event,t,A,B\n${event(5)}\n${event(8)}`), {
      geometry: geometry(),
    });
    const { samples, startNs } = await store.waveform(1, 'B');
    expect([store.numbers, samples[0], store.sampling.firstNs + startNs]).toEqual([[5, 8], 8, 8]);
  });

  it('reads a channel to a row', async () => {
    const path = fileOf(
      'a.txt',
      [0, 100].map((from) => rows((at) => from + at).replaceAll('\n', ' ')).join('\n'),
    );
    await expect(imported(path, { geometry: geometry() })).rejects.toThrow(/--sample-rate/);
    const store = await imported(path, { geometry: geometry(), sampleRate: 2 });
    expect((await store.waveform(0, 'B')).samples[15]).toBe(115);
  });

  it('does not take the numbers of the samples for their times', async () => {
    const path = fileOf('a.txt', Array.from({ length: 256 }, (_, at) => `${at} 1 ${-at}`).join('\n'));
    await expect(imported(path, { geometry: geometry() })).rejects.toThrow(/--sample-rate/);
    const store = await imported(path, { geometry: geometry(), sampleRate: 2 });
    expect((await store.waveform(0, 'B')).samples[15]).toBe(-15);
  });

  it('passes over a column of remarks', async () => {
    const path = fileOf('a.csv', `time,A,note,B\n${rows((at) => `${at},1,${at === 3 ? 'glitch' : ''},2`)}`);
    expect((await (await imported(path, { geometry: geometry() })).waveform(0, 'B')).samples[3]).toBe(2);
  });

  it('refuses a gap in the times at its line', async () => {
    const path = fileOf('a.csv', `time,A,B\n${rows((at) => `${at + (at === 6 ? 0.5 : 0)},1,2`)}`);
    await expect(imported(path, { geometry: geometry() })).rejects.toThrow(
      /line 8, column 1 \(time\).*evenly/,
    );
  });

  const shot = () => fileOf('shot3.csv', `time,A,B\n${rows((at) => `${at},1,2`)}`);

  it.each([
    'event,board0_ns,board1_ns\n2,9,9\n3,0,1.5',
    'Event;A (ps);B (ps);remark\n3;0;1500;by eye',
    'event,channel,start_time\n3,a,0\n3,b,1.5',
    'board,offset\n1,1.5\n0,0',
  ])('takes start times as %j', async (text) => {
    const store = await imported(shot(), { geometry: geometry(), startTimes: fileOf('starts.csv', text) });
    expect((await store.waveform(0, 'B')).startNs).toBe(1.5);
  });

  it.each([
    ['event,board0,board1\n2,0,0', /no row for event 3/],
    ['event,board0,board1\n3,0,', /no start time for channel B or its board, 1/],
  ])('never takes a missing start time for zero: %j', async (text, message) => {
    await expect(
      imported(shot(), { geometry: geometry(), startTimes: fileOf('starts.csv', text) }),
    ).rejects.toThrow(message);
  });
});
