import { describe, expect, it } from 'vitest';
import { timeArrivals } from '@/science/calibration/timing/arrivals';
import { timePairs } from '@/science/calibration/timing/pair-delays';
import { campaign, cloud, fit, from, randomOf, SHAPES } from './campaign';
import { score } from './score';

/** Three samples per nanosecond. */
function record(random, { atSample, snr, shape = SHAPES.impulse, count = 512 }) {
  return Float32Array.from(
    { length: count },
    (_, at) => 7 + random.normal() + snr * shape((at - atSample) / 3),
  );
}

const small = (options = {}) =>
  campaign({
    channels: cloud(10),
    events: 40,
    delayErrorNs: 3,
    sourceOf: (random) => from(random.between(0, 360), random.between(50, 130)),
    ...options,
  });

describe('timing a pulse of unknown shape', () => {
  it.each([
    ['impulse', 60, 512],
    ['impulse', 8, 512],
    ['chirp', 10, 1000],
    ['ringing', 20, 260],
  ])('is unbiased, with true sigmas: %s at SNR %d in %d samples', (name, snr, count) => {
    const random = randomOf(5);
    const pulls = Array.from({ length: 60 }).flatMap(() => {
      const truths = Array.from({ length: 8 }, () => random.between(60, 150));
      const arrivals = timeArrivals(
        truths.map((atSample) => record(random, { atSample, snr, count, shape: SHAPES[name] })),
      );
      return [0, 2, 4, 6].map((at) => {
        const [a, b] = arrivals.slice(at);
        return (a.time - b.time - (truths[at] - truths[at + 1])) / Math.hypot(a.sigma, b.sigma);
      });
    });
    const rms = Math.sqrt(pulls.reduce((sum, pull) => sum + pull * pull, 0) / pulls.length);
    expect(rms).toBeGreaterThan(0.8);
    expect(rms).toBeLessThan(1.2);
  });

  it('times two records without any noise', () => {
    const clean = (atSample) =>
      Float32Array.from({ length: 256 }, (_, at) => SHAPES.impulse((at - atSample) / 3));
    const [a, b] = timeArrivals([clean(100.3), clean(60.05)]);
    expect(a.time - b.time).toBeCloseTo(40.25, 3);
  });

  it.each([1e-22, 1e-6, 1e20])('gives the same times in a unit of %d', (unit) => {
    const random = randomOf(9);
    const truths = [80.2, 91.7, 60.4, 133.1, 77.9];
    const arrivals = timeArrivals(
      truths.map((atSample) => record(random, { atSample, snr: 60 }).map((sample) => sample * unit)),
    );
    truths.forEach((truth, at) =>
      expect(arrivals[at].time - arrivals[0].time).toBeCloseTo(truth - truths[0], 1),
    );
  });

  it.each([2, 5, 15])('times no pair in noise of only %d samples', (count) => {
    const random = randomOf(10);
    const records = Array.from({ length: 3 }, () => record(random, { atSample: 0, snr: 0, count }));
    expect(timeArrivals(records).filter((arrival) => arrival !== 'no-pulse').length).toBeLessThan(2);
  });

  it('finds no pulse in noise', () => {
    const random = randomOf(6);
    const timed = Array.from({ length: 30 }, () =>
      timeArrivals(Array.from({ length: 12 }, () => record(random, { atSample: 0, snr: 0 }))),
    );
    expect(
      timed.filter((arrivals) => arrivals.filter((arrival) => arrival !== 'no-pulse').length > 1),
    ).toEqual([]);
  });

  it('does not time a pulse that the record cuts off', () => {
    const random = randomOf(7);
    const arrivals = timeArrivals(
      [200, 250, 300, 506].map((atSample) => record(random, { atSample, snr: 40, shape: SHAPES.chirp })),
    );
    expect(arrivals.map((arrival) => typeof arrival)).toEqual(['object', 'object', 'object', 'string']);
  });
});

describe('calibrating from waveforms', () => {
  it('sees through a carrier as strong as the pulse', () => {
    const spoil = (samples, _event, _channel, { between }) => {
      const phase = between(0, 7);
      samples.forEach((_, at) => (samples[at] += 25 * Math.sin(phase + 0.96 * at)));
    };
    const { recorded, truth } = small({ channels: cloud(14) });
    const { rmsMm, worstPull } = score(fit(recorded({ snr: 25, spoil })).channels, truth);
    expect(rmsMm).toBeLessThan(1.5);
    expect(worstPull).toBeLessThan(4);
  });

  it('names each kind of bad channel, and calibrates the others', () => {
    const spoil = (samples, _event, channel, { normal }) => {
      const changes = [
        () => 0,
        () => NaN,
        normal,
        (value) => -3 * value,
        (value) => Math.min(Math.max(value, -8), 8),
      ];
      if (changes[channel]) samples.set(samples.map(changes[channel]));
    };
    const { recorded, truth } = small({ channels: cloud(14) });
    const report = fit(recorded({ spoil, shape: SHAPES.chirp }));
    expect(report.rejected.channels.map(({ status }) => status)).toEqual([
      'dead',
      'no-data',
      'no-pulse',
      'inverted',
      'saturated',
    ]);
    expect(score(report.channels, truth).rmsMm).toBeLessThan(0.5);
  });

  it('is not misled by a glitch that outshines the pulse', () => {
    const { recorded, truth } = small();
    const report = fit(
      recorded({
        snr: 20,
        spoil: (samples, event, channel) => (samples[400] += channel === event % 10 ? 300 : 0),
      }),
    );
    expect(report.events.used).toBe(40);
    expect(score(report.channels, truth).rmsMm).toBeLessThan(2);
  });
});

describe('the published measurement', () => {
  it('gives the nearest fifth of a sample, and drops weak pairs', () => {
    const random = randomOf(8);
    const records = [
      { atSample: 100.43, snr: 300 },
      { atSample: 130, snr: 300 },
      { atSample: 120, snr: 10 },
    ].map((pulse) => record(random, pulse));
    const [only, ...others] = timePairs(
      records,
      [
        [0, 1],
        [0, 2],
        [1, 2],
      ],
      0.8,
    );
    expect(others).toEqual([]);
    expect(only.lag).toBeCloseTo(-29.6, 9);
    expect(only.correlation).toBeGreaterThan(0.99);
  });
});
