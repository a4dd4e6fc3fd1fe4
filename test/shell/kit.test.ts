import { expect, it } from 'vitest';
import { pathsIn } from '@/main/arguments';
import { baseName, besideDataset } from '@/renderer/files/names';
import { equalAxes } from '@/renderer/plots/axes';
import { automaticLimits, colourPixels, digitsFor } from '@/renderer/plots/colour';
import { fixed, flagsAsFields, significant } from '@/renderer/ui/format';
import { sortRows } from '@/renderer/ui/table/columns';
import { keyName } from '@/renderer/workspace/shortcuts';

it('colours by viridis, and tells masked, missing and zero apart', () => {
  const pixels = colourPixels([0, 1, 7, -Infinity, NaN, 0], 'viridis', [0, 1], [0, 0, 0, 0, 0, 1]);
  const [low, high] = [
    [68, 1, 84, 255],
    [253, 231, 37, 255],
  ];
  expect([...pixels]).toEqual([low, high, high, low, [140, 144, 152, 255], [0, 0, 0, 0]].flat());
});

it('takes limits from the values that are shown, about zero when they are signed', () => {
  expect(automaticLimits([2, NaN, 5, Infinity, 99], 'viridis', [0, 0, 0, 0, 1])).toEqual([2, 5]);
  expect(automaticLimits([-3, 1], 'diverging')).toEqual([-3, 3]);
  for (const values of [[], [NaN], [0], [-4, -4], [1e-30]]) {
    const [low, high] = automaticLimits(values, 'viridis');
    expect(low).toBeLessThan(high);
  }
});

it('does not paint rounding as structure, and gives a narrow range the digits that it needs', () => {
  expect(automaticLimits([1 - 2 ** -53, 1, 1 + 2 ** -52], 'viridis').map((limit) => fixed(limit, 3))).toEqual(
    ['0.500', '1.500'],
  );
  const narrow = [1400000.25, 1400000.75] as const;
  expect(narrow.map((limit) => Number(limit.toPrecision(digitsFor(narrow, 3))))).toEqual(narrow);
  expect(digitsFor([-3, 250], 3)).toBe(3);
});

it('knows a symbol however it was typed', () => {
  const none = { ctrlKey: false, metaKey: false, altKey: false, shiftKey: false };
  const typed = [
    { key: '}', ctrlKey: true, altKey: true },
    { key: '?', shiftKey: true },
    { key: 'L', metaKey: true, shiftKey: true },
    { key: '1', altKey: true },
  ];
  expect(typed.map((press) => keyName({ ...none, ...press }))).toEqual(['}', '?', 'Mod+Shift+l', 'Alt+1']);
});

it('gives a map one scale along both axes', () => {
  const { grid, xAxis, yAxis } = equalAxes(
    { width: 700, height: 300 },
    { name: 'x', range: [0, 1] },
    { name: 'y', range: [-5, 20] },
  );
  const perPixel = (yAxis.max - yAxis.min) / (300 - grid.top - grid.bottom);
  expect((xAxis.max - xAxis.min) / (700 - grid.left - grid.right)).toBeCloseTo(perPixel, 12);
  expect([yAxis.min < -5, yAxis.max > 20]).toEqual([true, true]);
});

it('sorts rows without a value last, and labels as people count', () => {
  expect(sortRows([2, NaN, 10, null, -1], (row) => row, true)).toEqual([10, 2, -1, NaN, null]);
  expect(sortRows(['ea10', 'ea2'], (row) => row, false)).toEqual(['ea2', 'ea10']);
});

it('writes numbers without a negative zero, and a dash for none', () => {
  expect([fixed(-0.001, 2), fixed(-1.256, 1), fixed(NaN, 1), fixed(null, 1)]).toEqual([
    '0.00',
    '−1.3',
    '–',
    '–',
  ]);
  expect([0, 123456, -0.00012344, 1.5e-9].map((value) => significant(value))).toEqual([
    '0',
    '123500',
    '−0.0001234',
    '1.5e-9',
  ]);
});

it('names flags as fields, but not within a command', () => {
  expect(flagsAsFields('Give --sample-rate, or run "boresight zarr read --out".')).toBe(
    'Give “Sample rate”, or run "boresight zarr read --out".',
  );
});

it('names results after their dataset on any system', () => {
  expect(besideDataset('/d/run.zarr/', 'scan.zarr')).toBe('/d/run.scan.zarr');
  expect(besideDataset('C:\\d.1\\run.zarr.zip', 'scan.zarr')).toBe('C:\\d.1\\run.scan.zarr');
  expect(besideDataset('/d.1/run', 'scan.zarr')).toBe('/d.1/run.scan.zarr');
  expect(baseName('https://example.invalid/a/run.zarr/')).toBe('run.zarr');
});

it("finds the datasets among Electron's arguments", () => {
  const url = 'https://example.invalid/b.zarr';
  expect(pathsIn(['electron', '-r', 'hook.js', '--no-sandbox', '.', '/a.zarr', url], true)).toEqual([
    '/a.zarr',
    url,
  ]);
  expect(pathsIn(['boresight-app', '/a.zarr', '--example'], false)).toEqual(['/a.zarr']);
});
