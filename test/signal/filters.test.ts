import { expect, it } from 'vitest';
import { applyFilters } from '@/science/signal/filters';
import { channelFault } from '@/science/signal/health';
import { gaussians } from '../skymap/arrays';

const STEP_NS = 0.5;
const tone = (mhz) =>
  Float32Array.from({ length: 1024 }, (_, at) => Math.cos((2 * Math.PI * mhz * at * STEP_NS) / 1000 + 1));
const mix = (...rows) => rows[0].map((_, at) => rows.reduce((sum, row) => sum + row[at], 0));
const rmsBetween = (a, b) => Math.hypot(...a.map((sample, at) => sample - b[at])) / Math.sqrt(a.length);

it('keeps the band and drops the notch without shifting what is left, or changing its input', () => {
  const row = mix(tone(125), tone(375), tone(500), tone(875));
  const before = row.slice();
  const { rows } = applyFilters([row, null], STEP_NS, { bandPass: [250, 750], notches: [[490, 510]] });
  expect(rmsBetween(rows[0], tone(375))).toBeLessThan(1e-4);
  expect(rows[1]).toBeNull();
  expect(row).toEqual(before);
});

it('refuses filters that leave nothing, as when the band is given in GHz', () => {
  expect(() => applyFilters([tone(300)], STEP_NS, { bandPass: [0.3, 1.2] })).toThrow(/leave nothing.*MHz/);
});

it.each([3, 1000])(
  'subtracts a carrier of %d times the noise, between two bins, down to the noise',
  (height) => {
    const noises = [1, 2, 3].map((seed) => new Float32Array(1024).map(gaussians(seed)));
    const rows = noises.map((noise) =>
      mix(
        noise,
        tone(433.3).map((sample) => height * sample),
      ),
    );
    const filtered = applyFilters(rows, STEP_NS, { removeCarriers: true });
    expect(filtered.carriersMhz.map(Math.round)).toEqual([433]);
    expect(rmsBetween(filtered.rows[1], noises[1])).toBeLessThan(0.15);
  },
);

it('does not call quantised noise saturated, however few its levels', () => {
  const faults = [0.5, 2, 10, 40].flatMap((rms) =>
    Array.from({ length: 200 }, (_, seed) =>
      channelFault(new Float32Array(1023).map(gaussians(seed)).map((sample) => Math.round(rms * sample))),
    ),
  );
  expect(new Set(faults)).toEqual(new Set([null]));
});

it('finds an infinity in the last sample of a row of any length', () => {
  for (const length of [9, 10, 11, 12]) {
    expect(channelFault(Float32Array.from({ length }, (_, at) => (at === length - 1 ? Infinity : at)))).toBe(
      'no-data',
    );
  }
});
