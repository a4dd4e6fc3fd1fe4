import { beforeAll, describe, expect, it } from 'vitest';
import { Axis, createGroup, findCalendar, MemoryStore, readAxis, readUnixSeconds } from '@/library/zarr';
import { describeNeeding } from '../support/needs';
import { openEntry } from './corpus';
import { put } from './stores';

const at = (seconds) => `2024-06-10T12:00:${seconds}Z`;
const numeric = (values, more = {}) =>
  new Axis({ kind: 'numeric', name: 'x', attributes: { units: 'm' }, values, ...more });

describeNeeding(['corpus'], "the axes of xarray's dataset", () => {
  const axes = {};
  beforeAll(async () => {
    for (const array of await (
      await openEntry({ archive: 'made-cf.tar.gz', store: 'xarray-v3.zarr' }, '')
    ).children()) {
      for (const name of array.dimensionNames)
        if (!(axes[name]?.sets.length > 1)) axes[name] = await readAxis(array, name);
    }
  });

  it('finds numbers in cells, and on a falling axis', () => {
    const { frequency, elevation } = axes;
    expect([50.7e6, 50.5e6, 54.4e6, 54.5e6, 49.5e6].map((hz) => frequency.indexOf(hz))).toEqual([
      1,
      null,
      4,
      null,
      null,
    ]);
    expect(frequency.indexOf(51e6, { method: 'linear' })).toBeCloseTo(1.4);
    expect([frequency.slice(51.7e6, 50.3e6), frequency.slice(50.45e6, 50.55e6)]).toEqual([[0, 2], null]);
    expect([elevation.indexOf(50), elevation.indexOf(85), elevation.slice(40, 70)]).toEqual([
      2,
      null,
      [1, 2],
    ]);
    expect(elevation.indexOf(50, { method: 'linear' })).toBeCloseTo(5 / 3);
  });

  it('finds times', () => {
    const { time } = axes;
    expect([14, 15, 55].map((seconds) => time.indexOf(at(seconds)))).toEqual([1, 2, null]);
    expect(time.indexOf(new Date(at(55)), { rightmostClosed: true })).toBe(5);
    expect([time.slice(at(10), at(30)), time.slice(at(10), at(30), { closed: true })]).toEqual([
      [1, 2],
      [1, 3],
    ]);
    expect([time.slice('2024-06', '2024-06'), time.slice('2023', '2023')]).toEqual([[0, 5], null]);
    expect(String(time)).toBe(`time (T): time [6], ${at('00')} to ${at(50)}, with bounds`);
  });

  it('finds labels in the active set, and cuts all sets alike', () => {
    const { antenna, event } = axes;
    const byStation = antenna.withActive('station');
    expect([antenna.indexOf('ea12'), antenna.slice('ea12', 'ea07'), byStation.slice('N16', 'MAS')]).toEqual([
      2,
      [0, 2],
      [1, 3],
    ]);
    expect([byStation.subset(1, 2).values, byStation.subset(1, 2).label(1)]).toEqual([
      ['ea01', 'ea12'],
      'E04',
    ]);
    expect([event.slice(0.5, 9), event.subset(2, 4).values, event.subset(2, 4).indexOf(3.9)]).toEqual([
      [1, 4],
      [2, 3, 4],
      1,
    ]);
  });

  it('is identical to its parts joined', () => {
    for (const axis of Object.values(axes)) {
      const joined = axis.subset(0, 0).append(axis.subset(1));
      expect([joined.identical(axis), joined.bounds, joined.sets.length]).toEqual([
        true,
        axis.bounds,
        axis.sets.length,
      ]);
      expect(axis.subset(1).identical(axis)).toBe(false);
    }
  });
});

describe('an axis', () => {
  it('refuses to join values that turn back, repeat, or have another unit', () => {
    expect(() => numeric([1, 2]).append(numeric([2, 3]))).toThrow('repeat or turn back');
    expect(() => numeric([1, 2]).append(numeric([3], { attributes: { units: 'cm' } }))).toThrow(
      'cannot be joined',
    );
  });

  it('copied with new values keeps its attributes and drops its bounds', () => {
    const copy = numeric([1], { bounds: [[0, 2]] }).copy({ name: 'y', values: [5, 6] });
    expect([copy.name, copy.values, copy.bounds, copy.attributes]).toEqual([
      'y',
      [5, 6],
      null,
      { units: 'm' },
    ]);
  });

  it('takes its orientation from its attributes', () => {
    const orientations = [
      { units: 'degrees_east' },
      { standard_name: 'latitude' },
      { positive: 'up' },
      {},
    ].map((attributes) => numeric([1], { attributes }).orientation);
    expect(orientations).toEqual(['X', 'Y', 'Z', null]);
  });

  it('writes times to the nanosecond, even if its units were days', async () => {
    const group = await createGroup(new MemoryStore());
    const values = [1718020800000000001n, 1718020800000000003n];
    await new Axis({
      kind: 'time',
      name: 't',
      attributes: { units: 'days since 2024-01-01' },
      values,
      calendar: findCalendar('standard'),
    }).writeTo(group);
    expect((await readAxis(await group.array('t'), 0)).values).toEqual(values);
  });
});

it.each([
  ['hours since 2000-1-1 6:00 +05:30', 'standard', 1, Date.UTC(2000, 0, 1, 1, 30)],
  ['days since 1582-10-04', 'standard', 1, Date.UTC(1582, 9, 15)],
  ['days since 1582-10-04', 'proleptic_gregorian', 1, Date.UTC(1582, 9, 5)],
  ['days since 1858-11-17T00:00:00Z', 'gregorian', 51544.5, Date.UTC(2000, 0, 1, 12)],
])('reads "%s" in the %s calendar', async (units, calendar, stored, ms) => {
  const array = await put(await createGroup(new MemoryStore()), 't', [stored, NaN], {
    attributes: { units, calendar },
  });
  expect([...(await readUnixSeconds(array))]).toEqual([ms / 1000, NaN]);
});
