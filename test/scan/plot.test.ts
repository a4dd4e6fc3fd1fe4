import { expect, it } from 'vitest';
import { chartOption } from '@/api/scan/chart';
import { plot } from '@/workers/scan/plot';

const column = (...values) => ({ values: Float64Array.from(values) });
// Two sure results, an ambiguous one, and an ambiguous one that the filters leave out.
const input = {
  table: {
    length: 4,
    columns: {
      phi: column(10, 20, 200, 300),
      theta: column(80, 90, 100, 110),
      ambiguous: column(0, 0, 1, 1),
    },
  },
  mask: Uint8Array.of(1, 1, 1, 0),
  zoom: false,
};

it('draws ambiguous directions apart from sure ones', () => {
  const { series } = chartOption(plot({ ...input, x: 'phi', y: 'theta' }), {
    kept: 'blue',
    ambiguous: 'amber',
    rest: 'grey',
  });
  expect(series.map(({ name, data }) => [name, data.map(([phi]) => phi)])).toEqual([
    ['left out', [300]],
    ['ambiguous', [200]],
    ['single', [10, 20]],
  ]);
});

it('counts them apart in a histogram', () => {
  const { kept, ambiguous, rest } = plot({ ...input, x: 'phi' });
  expect([kept, ambiguous, rest].map((counts) => counts.reduce((sum, count) => sum + count))).toEqual([
    2, 1, 1,
  ]);
});
