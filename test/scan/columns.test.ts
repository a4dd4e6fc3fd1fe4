import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { extentOf, histogram, thin } from '@/science/columns/bins';
import { applyTest, keptRows } from '@/science/columns/filter';
import { sortedRows } from '@/science/columns/sort';

const numbers = fc.array(fc.oneof(fc.double(), fc.integer({ min: -2, max: 2 }), fc.constant(NaN)));

function passing(test) {
  const mask = new Uint8Array(test.values.length).fill(1);
  applyTest(mask, test);
  return [...keptRows(mask, null)];
}

describe('sorting', () => {
  it('agrees with a stable comparison sort, with NaN last in both directions', () => {
    const agrees = (values, descending) => {
      const known = [...values.keys()].filter((row) => !Number.isNaN(values[row]));
      known.sort(
        (a, b) => (descending ? -1 : 1) * (Number(values[a] > values[b]) - Number(values[a] < values[b])),
      );
      const unknown = [...values.keys()].filter((row) => Number.isNaN(values[row]));
      expect([...sortedRows(Float64Array.from(values), descending)]).toEqual([...known, ...unknown]);
    };
    fc.assert(fc.property(numbers, fc.boolean(), agrees), {
      examples: [[[0, -0, 0, -Infinity, Infinity], true]],
    });
  });
});

describe('filtering', () => {
  const values = Float64Array.of(355, 5, 10, NaN, 180, 350);

  it('includes both ends of a range, and never NaN', () => {
    expect(passing({ values, min: 10, max: 350 })).toEqual([2, 4, 5]);
    expect(passing({ values, min: -Infinity, max: Infinity })).toEqual([0, 1, 2, 4, 5]);
  });

  it('wraps a range from high to low through zero', () => {
    expect(passing({ values, min: 350, max: 5 })).toEqual([0, 1, 5]);
  });

  it('keeps the marked codes, and the rows without one when asked', () => {
    const codes = { values: Float64Array.of(0, 1, NaN, 1), kept: Uint8Array.of(0, 1) };
    expect(passing({ ...codes, keepsNone: false })).toEqual([1, 3]);
    expect(passing({ ...codes, keepsNone: true })).toEqual([1, 2, 3]);
  });

  it('lists the kept rows in a given order', () => {
    expect([...keptRows(Uint8Array.of(1, 0, 1, 1), Uint32Array.of(3, 1, 0, 2))]).toEqual([3, 0, 2]);
  });
});

describe('binning', () => {
  it('counts kept and other rows apart, with the top edge in the last bin', () => {
    const axis = { values: Float64Array.of(0, 0.9, 1, 4, NaN, 4.1), extent: [0, 4], bins: 4 };
    const { kept, rest } = histogram(axis, Uint8Array.of(1, 0, 1, 1, 1, 1));
    expect([[...kept], [...rest]]).toEqual([
      [1, 1, 0, 1],
      [1, 0, 0, 0],
    ]);
  });

  it('finds the extent of the finite values that are kept', () => {
    const values = Float64Array.of(3, -Infinity, 9, NaN, 1);
    expect([extentOf(values), extentOf(values, Uint8Array.of(1, 1, 1, 1, 0))]).toEqual([
      [1, 9],
      [3, 9],
    ]);
    expect(extentOf(Float64Array.of(NaN))).toBeNull();
  });

  it('thins a crowd to one row and keeps a lone outlier', () => {
    const values = new Float64Array(1001).fill(0.1).fill(9.9, 1000);
    const axis = { values, extent: [0, 10], bins: 10 };
    const { kept } = thin(axis, axis, new Uint8Array(1001).fill(1));
    expect([[...kept.rows], [...kept.counts]]).toEqual([
      [0, 1000],
      [1000, 1],
    ]);
  });
});
