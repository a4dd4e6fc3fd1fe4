import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { headerAt } from '@/datasets/events/headers';
import { openEvents } from '@/datasets/events/open';
import { createEventsWriter, NO_SAMPLE } from '@/datasets/events/writer';
import { recogniseDataset } from '@/datasets/registry';
import { channelsAt } from '../skymap/arrays';
import { python } from '../support/environment';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { runProgram } from '../support/run';

const rounded = (value) =>
  JSON.parse(JSON.stringify(value, (_, item) => (typeof item === 'number' ? Number(item.toFixed(6)) : item)));

describeNeeding(['python'], 'events that xarray wrote', () => {
  const folder = scratchFolder();
  const path = (name) => join(folder, `${name}.zarr`);

  beforeAll(async () => {
    const { status, stderr } = await runProgram(python, [
      '-W',
      'ignore',
      'test/store/xarray_events.py',
      folder,
    ]);
    expect(status, stderr).toBe(0);
  });

  it.each(['v3', 'v2', 'transposed', 'units', 'reordered', 'joined'])('read alike: %s', async (name) => {
    const events = await openEvents(path(name));
    expect(await recogniseDataset(path(name))).toBe('events');
    expect(rounded(events.instrument.sampling)).toEqual({ count: 16, firstNs: 10, stepNs: 0.5 });
    expect(rounded(events.instrument.channels[3])).toMatchObject({
      label: 'd',
      pol: 'V',
      positionM: [9, 10, 11],
      delayNs: 3,
      azimuthDeg: 270,
    });
    const headers = await events.headers();
    expect(rounded(headerAt(headers, 1))).toMatchObject({
      run: 7,
      event: 5,
      time: 1767225601.25,
      source: { direction: { phiDeg: 45, thetaDeg: 90 } },
    });
    expect(headerAt(headers, 2).source).toBeNull();
    for (const index of [4, 0, 3]) {
      const { samples, startNs } = await events.read(index);
      expect([...samples]).toEqual(
        Array.from({ length: 64 }, (_, at) => (100 * index + 20 * (at >> 4) + (at % 16)) / 4),
      );
      expect(rounded([...startNs])).toEqual([0, 1, 2, 3].map((channel) => 4 * index + channel));
    }
  });

  it('need only the three required arrays', async () => {
    const events = await openEvents(path('bare'));
    expect(events.instrument.channels[2]).toMatchObject({
      label: '2',
      antenna: '2',
      pol: null,
      delayNs: 0,
      azimuthDeg: null,
    });
    expect(headerAt(await events.headers(), 4)).toEqual({
      run: null,
      event: 4,
      time: null,
      trigger: null,
      attitude: null,
      source: null,
    });
  });

  it('may have one start time per event', async () => {
    expect([...(await (await openEvents(path('by-event'))).read(3)).startNs]).toEqual([4, 4, 4, 4]);
  });

  it('have no data, rather than zeros, in an absent chunk', async () => {
    rmSync(join(path('holes'), 'waveform/c/1/2/0'));
    const events = await openEvents(path('holes'));
    const missingIn = async (index) =>
      [...(await events.read(index)).samples.keys()].length -
      (await events.read(index)).samples.filter(Number.isFinite).length;
    expect([await missingIn(1), await missingIn(2), await missingIn(3), await missingIn(4)]).toEqual([
      0, 16, 16, 0,
    ]);
    expect((await events.read(3)).samples[32]).toBeNaN();
  });

  it.each([
    ['later', /format version 2.*Update/],
    ['uneven', /"sample" do not rise evenly/],
    ['seconds', /in seconds.*units/],
    ['furlongs', /position.*"furlong".*m, cm/],
    ['twins', /"a" occurs twice/],
    ['moving', /position changes from event to event/],
    ['renamed', /waveform has the dimensions \(event, antenna, sample\)/],
  ])('are refused when wrong: %s', async (name, message) => {
    await expect(openEvents(path(name))).rejects.toThrow(message);
  });
});

it('writes a store that can be read while it grows, with a column that starts late', async () => {
  const path = join(scratchFolder(), 'growing.zarr');
  const instrument = {
    channels: channelsAt([
      [0, 0, 0],
      [1, 2, 3],
    ]),
    sampling: { count: 8, firstNs: -2, stepNs: 0.25 },
    refractiveIndex: 1.5,
  };
  const writer = await createEventsWriter(path, {
    instrument,
    dtype: 'int16',
    scale: 0.5,
    unit: 'mV',
    attributes: {},
  });
  const early = { run: null, event: 2 ** 40, time: null, trigger: null, attitude: null, source: null };
  const late = {
    ...early,
    run: -3,
    event: 9,
    trigger: 'radio',
    source: { kind: 'position', positionM: [4, 5, 6] },
  };
  await writer.append({ header: early, samples: new Int16Array(16).fill(6) });
  await writer.flush();
  await writer.append({
    header: late,
    samples: new Int16Array(16).fill(NO_SAMPLE, 8),
    startNs: Float64Array.of(1, 2),
  });
  expect((await openEvents(path)).eventCount).toBe(1);
  await writer.finish();

  const events = await openEvents(path);
  const headers = await events.headers();
  expect(events.instrument).toEqual(instrument);
  expect([headerAt(headers, 0), headerAt(headers, 1)]).toEqual([early, late]);
  expect(await events.read(0)).toEqual({
    samples: new Float32Array(16).fill(3),
    startNs: Float64Array.of(0, 0),
  });
  expect(await events.read(1)).toEqual({
    samples: new Float32Array(16).fill(NaN, 8),
    startNs: Float64Array.of(1, 2),
  });
});
