import { gzipSync } from 'node:zlib';
import Zstd from 'numcodecs/zstd';
import { describe, expect, it } from 'vitest';
import { crc16 } from '@/formats/packets/crc16';
import { attitudePacket, eventPacket, packet } from './packet-writer';
import { counts, expectPattern, fileOf, imported, mapFile } from './support';

const CHANNELS = [3, 0, 2];
const MV_PER_COUNT = 500 / 2048;
const waveformsOf = (entry, length = 1024) =>
  Array.from({ length: 48 }, (_, channel) =>
    Int16Array.from({ length }, (_, at) => counts(entry, channel, at)),
  );
const events = [0, 1, 2, 3].map((event) => eventPacket({ event, waveforms: waveformsOf(event) }));
const whole = Buffer.concat(events);
const read = (bytes, name = 'run.wfs') =>
  imported(fileOf(name, bytes), { geometry: 'pueo', channelMap: mapFile(CHANNELS) });
const zstd = (bytes) => Zstd.fromConfig({ id: 'zstd', level: 3 }).encode(bytes);

describe('raw packets', () => {
  it('has the check value of CRC-16/MCRF4XX', () => {
    expect(crc16(Buffer.from('123456789'))).toBe(0x6f91);
  });

  it.each([
    ['plain', 'run.wfs.dat', () => whole],
    ['gzip', 'run.wfs.gz', () => gzipSync(whole)],
    [
      'gzip in several members, then padding',
      'run.wfs.gz',
      () => Buffer.concat([...events.map((one) => gzipSync(one)), Buffer.alloc(200_000)]),
    ],
    ['zstd', 'run.wfs.zst', () => zstd(whole)],
    ['zstd under any name', 'copy', () => zstd(whole)],
  ])('reads %s', async (_, name, pack) => {
    const store = await read(await pack(), name);
    await expectPattern(store, CHANNELS, MV_PER_COUNT, [0, 1, 2, 3]);
    expect(store.headers[3]).toMatchObject({ run: 839, event: 3, time: 1766500000.5 });
    expect(store.result.damaged).toBe(0);
  });

  it('keeps the whole events of a cut file, and says what was lost', async () => {
    const store = await read(whole.subarray(0, 3 * events[0].length + 1000));
    expect(store.numbers).toEqual([0, 1, 2]);
    expect(store.warnings).toContain(
      `cut short at byte ${3 * events[0].length}, after event 2: the 1000 bytes`,
    );
  });

  it.each([
    ['gzip', (bytes) => gzipSync(bytes)],
    ['zstd', zstd],
  ])('keeps the whole events of a cut %s file', async (_, pack) => {
    const first = await pack(Buffer.concat(events.slice(0, 3)));
    const store = await read(Buffer.concat([first, (await pack(events[3])).subarray(0, 300)]), 'run.wfs.gz');
    expect(store.numbers).toEqual([0, 1, 2]);
    expect(store.warnings).toMatch(/compression is cut or corrupt/);
  });

  it.each([
    ['a sample', 5000],
    ['its length', 7],
    ['its mark', 4],
  ])('leaves out only the packet with a fault in %s', async (_, at) => {
    const bytes = Buffer.from(whole);
    bytes[events[0].length + at] ^= 0x40;
    const store = await read(bytes);
    await expectPattern(store, CHANNELS, MV_PER_COUNT, [0, 2, 3]);
    expect(store.warnings).toContain(`after event 0. ${events[1].length} bytes were left out`);
  });

  it('passes over other packets, and reports versions that it does not know', async () => {
    const later = eventPacket({ event: 9, waveforms: waveformsOf(9), version: 7 });
    const store = await read(
      Buffer.concat([events[0], packet(0x1234, 0, Buffer.alloc(11)), later, events[1]]),
    );
    expect(store.numbers).toEqual([0, 1]);
    expect(store.result.damaged).toBe(1);
  });

  it('gathers single waveforms into events, and marks absent channels as no data', async () => {
    const single = (event, channel, version) =>
      eventPacket({
        event,
        version,
        type: 0xea7a,
        waveforms: Object.assign([], { [channel]: waveformsOf(event)[channel] }),
      });
    const store = await read(
      Buffer.concat([single(0, 3, 0), single(0, 0, 1), single(0, 2, 2), single(1, 3, 2)]),
    );
    await expectPattern(store, CHANNELS, MV_PER_COUNT, [0]);
    expect((await store.waveform(1, '101H')).samples[0]).toBe(counts(1, 3, 0) * MV_PER_COUNT);
    expect((await store.waveform(1, '101V')).samples.every(Number.isNaN)).toBe(true);
  });

  it('takes the attitude from the packets on either side', async () => {
    const store = await read(
      Buffer.concat([attitudePacket(1766500000, 10), events[0], attitudePacket(1766500002, 14)]),
    );
    expect(store.headers[0].attitude.headingDeg).toBeCloseTo(11);
  });

  it('warns of a file and its packed copy', async () => {
    const copies = [fileOf('a.wfs', whole), fileOf('a.wfs.gz', gzipSync(whole))];
    const store = await imported(copies, { geometry: 'pueo', channelMap: mapFile(CHANNELS) });
    expect(store.warnings).toContain('a.wfs.gz repeats event 839/0');
  });

  it('says so when no event is whole', async () => {
    await expect(read(whole.subarray(0, 5000))).rejects.toThrow(/holds no whole events.*cut short/);
  });
});

describe('channel maps', () => {
  const path = () => fileOf('run.wfs', events[0]);
  const withMap = (text) => imported(path(), { geometry: 'pueo', channelMap: fileOf('map.csv', text) });

  it('is never assumed', async () => {
    await expect(imported(path(), { geometry: 'pueo' })).rejects.toThrow(/needs a channel map/);
  });

  it.each([
    'raw_channel,antenna,pol\n9,102,V\n5,,\n2,301,h',
    'index,channel\n9,102V\n2,301H',
    'channel,label\n9,102v\n2,301h',
    'Global channel;Ring;Phi sector;Polarisation\n9;1;2;V-pol\n2;3;1;H-pol',
    'surf surf_chan ant_idx pol\n1 1 4 1\n0 2 2 0\n6 0 97 0',
    'raw_channel,volts_channel,antenna,pol\n9,0,102,V\n2,1,301,H',
    '9 102 V\n2 301 H',
  ])('reads %j', async (text) => {
    const store = await withMap(text);
    expect(store.channels.map(({ label }) => label)).toEqual(['301H', '102V']);
    await expectPattern(store, [2, 9], MV_PER_COUNT);
  });

  it('warns of an antenna that is named only in the first of its rows', async () => {
    expect((await withMap('channel,antenna,pol\n1,101,H\n2,,V')).warnings).toMatch(
      /a polarisation and no antenna/,
    );
  });

  it.each([
    ['channel,antenna,pol\n1,101,H\n1,101,V', /line 3, column 1.*channel 1 is also on line 2/],
    ['channel,antenna,pol\n1,101,H\n2,101,H', /line 3, column 2.*101H is also on line 2/],
    ['channel,antenna,pol\n224,101,H', /line 2, column 1.*they have 224/],
    ['channel,antenna,pol\n1,125,H', /line 2, column 2.*no antenna "125"/],
    ['channel,antenna,pol\n1,101,', /line 2.*Give its polarisation/],
    ['channel,antenna,pol\n1,,', /gives no channel an antenna/],
    ['volts_channel,antenna,pol\n1,101,H', /no column "raw_channel"/],
  ])('refuses %j', async (text, message) => {
    await expect(withMap(text)).rejects.toThrow(message);
  });
});
