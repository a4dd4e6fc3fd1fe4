import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { eventIdValue, eventOptions } from '@/api/events/selection-options';
import { readTime } from '@/api/events/time';
import { readOption } from '@/api/options';
import { findEvent, loadKnownSources, selectChannels, selectEvents } from '@/datasets/selection';
import { scratchFolder } from '../support/files';

const T0 = 1766140200; // 2025-12-19T10:30:00Z
const headers = {
  run: Float64Array.of(1, 1, 1, 2, 2),
  event: Float64Array.of(7, 8, 9, 7, 10),
  time: Float64Array.of(T0 + 0.1, T0 + 1.3, T0 + 2.995, T0 + 60.005, NaN),
  trigger: ['radio', 'software', 'radio+V', 'PPS', 'radio'],
};

function table(text) {
  const path = join(scratchFolder(), 'table.csv');
  writeFileSync(path, text);
  return path;
}

describe('option values', () => {
  it.each([
    ['2025-12-19T10:30:00:2025-12-19T10:31', [T0, T0 + 60]],
    ['2025-12-19 11:30+01:00:1766140200.5', [T0, T0 + 0.5]],
    ['1766140200:2025-12-19T10:30:01.25Z', [T0, T0 + 1.25]],
  ])('reads the time range %s', (text, value) => {
    expect(readOption(eventOptions.time, text)).toEqual({ ok: true, value });
  });

  it('refuses days that do not exist, and half a range', () => {
    expect(readTime('2025-02-31')).toBeNaN();
    expect(readOption(eventOptions.time, '2025-12-19T10:30:00').ok).toBe(false);
    expect(readOption(eventOptions.time, 'yesterday').ok).toBe(false);
  });

  it('reads ID and RUN/ID', () => {
    expect(['7', '-3/7'].map((text) => eventIdValue.read(text))).toEqual([
      { event: 7 },
      { run: -3, event: 7 },
    ]);
    expect(eventIdValue.schema.safeParse(eventIdValue.read('1/2/3')).success).toBe(false);
  });
});

describe('channels', () => {
  const channels = ['1H', '1V', '2H', '2V'].map((label) => ({ label, pol: label[1] }));

  it('are chosen by polarisation and label, in any letter case', () => {
    expect(selectChannels('a', channels, { pol: 'h' })).toEqual([0, 2]);
    expect(selectChannels('a', channels, { channels: ['2v', '1h', '1V'], excludeChannels: ['1v'] })).toEqual([
      0, 3,
    ]);
  });

  it('name what exists when the choice does not', () => {
    expect(() => selectChannels('a', channels, { excludeChannels: ['3H'] })).toThrow(/3H.*1H, 1V, 2H, 2V/);
    expect(() => selectChannels('a', channels, { pol: 'X' })).toThrow(/It has H, V/);
    expect(() => selectChannels('a', channels, { pol: 'H', channels: ['1V'] })).toThrow(/No channel/);
  });
});

describe('events', () => {
  it.each([
    [{}, [0, 1, 2, 3, 4]],
    [{ events: [8, 9] }, [1, 2]],
    [{ trigger: ['RADIO', 'pps'] }, [0, 2, 3, 4]],
    [{ time: [T0 + 1.3, T0 + 60.005] }, [1, 2, 3]],
    [{ subsecond: [0.1, 0.3] }, [0, 1]],
    [{ subsecond: [0.99, 0.01] }, [2, 3]],
    [{ subsecond: [0, 1], trigger: ['radio'] }, [0, 2]],
  ])('are selected by %j', async (options, indices) => {
    expect([...(await selectEvents('a', headers, options))]).toEqual(indices);
  });

  it.each([
    ['run,event,note\n2,7,x\n1,9,y\n', [2, 3]],
    ['7\n10\n', [0, 3, 4]],
    ['Event number;Run\n7;1\n10;\n', [0, 4]],
  ])('are selected by the list %j', async (text, indices) => {
    expect([...(await selectEvents('a', headers, { eventList: table(text) }))]).toEqual(indices);
  });

  it('cannot be selected by what is not recorded', async () => {
    const selecting = selectEvents('a', { ...headers, time: null }, { subsecond: [0, 0.1] });
    await expect(selecting).rejects.toMatchObject({ kind: 'usage' });
  });

  it('are found by number, with the run where it is needed', () => {
    expect([findEvent('a', headers, { event: 9 }), findEvent('a', headers, { run: 2, event: 7 })]).toEqual([
      2, 3,
    ]);
    expect(() => findEvent('a', headers, { event: 7 })).toThrow(
      expect.objectContaining({ kind: 'usage', message: expect.stringContaining('1/7, 2/7') }),
    );
    expect(() => findEvent('a', headers, { run: 2, event: 9 })).toThrow(
      expect.objectContaining({ kind: 'not-found', message: expect.stringContaining('from 7 to 10') }),
    );
  });
});

describe('known sources', () => {
  const stored = { kind: 'position', positionM: [9, 9, 9] };
  const header = { run: 1, event: 7, time: T0, trigger: null, attitude: null, source: stored };
  const towards = (phiDeg, thetaDeg) => ({ kind: 'direction', direction: { phiDeg, thetaDeg } });

  it('come from the options before the store', async () => {
    expect((await loadKnownSources({}))(header)).toBe(stored);
    expect((await loadKnownSources({ sourceDirection: [-10, 95] }))(header)).toEqual(towards(350, 95));
    await expect(loadKnownSources({ sourceDirection: [0, 0], sourcePosition: [0, 0, 0] })).rejects.toThrow(
      /Keep one/,
    );
  });

  it('turn a place on the globe by the attitude and the heading offset', async () => {
    const sourceOf = await loadKnownSources({ sourceGeodetic: [0, 90, 0], headingOffset: 90 });
    const attitude = {
      latitudeDeg: 0,
      longitudeDeg: 0,
      altitudeM: 0,
      headingDeg: 90,
      pitchDeg: 0,
      rollDeg: 0,
    };
    // A quarter of the way round the equator is one radius east and one down; east is +y here.
    const expected = [0, 6378137, -6378137].map((metres) => expect.closeTo(metres, 3));
    expect(sourceOf({ ...header, attitude }).positionM).toEqual(expected);
    expect(sourceOf(header)).toBeNull();
  });

  it('come from the narrowest row of a table', async () => {
    const sourceOf = await loadKnownSources({
      sources: table(`run,event,start,end,phi,elevation,x (cm),y (cm),z (cm)
1,,,,10,0,,,
1,7,,,,,100,200,300
,,2025-12-19T10:31:00,2025-12-19T10:32:00,20,-5,,,
,,2025-12-19T10:32:00,2025-12-19T10:33:00,30,-5,,,`),
    });
    expect(sourceOf(header)).toEqual({ kind: 'position', positionM: [1, 2, 3] });
    expect(sourceOf({ ...header, event: 8 })).toEqual(towards(10, 90));
    expect(sourceOf({ ...header, event: 8, time: T0 + 60 })).toEqual(towards(20, 95));
    expect(sourceOf({ ...header, run: 2, time: T0 + 180 })).toEqual(towards(30, 95));
    expect(sourceOf({ ...header, run: 2, time: T0 + 181 })).toBe(stored);
  });

  it.each([
    ['run,phi,theta\n1,10,90\n1,20,90\n', /lines 2 and 3.*different sources/],
    ['run,phi,theta\n1,10,\n', /line 2.*no source/],
    ['start,end,phi,theta\n46012.125,46012.25,10,90\n', /line 2.*not a time/],
    ['run,phi,theta\n1,10,190\n', /line 2.*theta/],
    ['start,end,phi,theta\n19/12/2025,20/12/2025,10,90\n', /line 2.*not a time/],
  ])('refuse the table %j', async (text, message) => {
    await expect(loadKnownSources({ sources: table(text) })).rejects.toThrow(message);
  });
});
