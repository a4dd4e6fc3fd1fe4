import { describe, expect, it } from 'vitest';
import { directionOf, scale, unitVector } from '@/science/geometry/vectors';
import { campaign, cloud, fit, from } from './campaign';
import { score } from './score';

const POSITION = { axes: ['rho', 'phi', 'z'] };
const anywhere = (random) => from(random.between(0, 360), random.between(50, 130));
const small = (options = {}) => campaign({ channels: cloud(12), events: 60, sourceOf: anywhere, ...options });
const labelsOf = (items, status) =>
  items.filter((item) => item.status === status).map((item) => item.event ?? item.channel);
const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;

function expectHonest({ channels }, truth) {
  const { withinSigma, worstPull } = score(channels, truth);
  expect(withinSigma).toBeGreaterThan(0.55);
  expect(withinSigma).toBeLessThan(0.8);
  expect(worstPull).toBeLessThan(4.5);
}

describe('the joint fit', () => {
  it('finds positions and delays on a ring, lists the mislabelled events, and states honest errors', () => {
    const truly = (source, _, event) =>
      event % 40 === 7 ? from(source.direction.phiDeg + 2, source.direction.thetaDeg) : source;
    const { timed, truth } = campaign({ delayErrorNs: 0.05, truly });
    const report = fit(timed({ sigmaNs: 0.002 }));
    expect(score(report.channels, truth).rmsMm).toBeLessThan(2);
    expect(labelsOf(report.rejected.events, 'wrong-source')).toEqual(['7', '47', '87', '127']);
    expectHonest(report, truth);
    const { before, after } = report.fits[0].pointingErrorDeg;
    expect(after).toBeLessThan(before / 10);
    expect(report.warnings).toEqual([]);
  });

  it('holds the mean position and delay, and says so', () => {
    const { channels, notes } = fit(small({ delayErrorNs: 1 }).timed());
    for (const axis of [0, 1, 2])
      expect(mean(channels.map((c) => c.position[axis] - c.surveyPosition[axis]))).toBeCloseTo(0, 7);
    expect(mean(channels.map(({ delay }) => delay))).toBeCloseTo(0, 7);
    expect(notes.join()).toMatch(/mean x, y, z, delay of 12 channels is held/);
  });

  it('measures from a fixed antenna instead', () => {
    const { timed, truth } = small({ delayErrorNs: 1 });
    const { channels } = fit(timed(), { fixed: new Set([3]) });
    expect(channels[3]).toMatchObject({
      status: 'fixed',
      position: channels[3].surveyPosition,
      delayError: 0,
    });
    expect(channels[5].delay).toBeCloseTo(truth[5].delayNs - truth[3].delayNs, 2);
  });

  it.each(['rho', 'phi', 'z', 'delay'])('changes only %s when asked for that alone', (axis) => {
    const { channels } = fit(small({ delayErrorNs: 0.05 }).timed(), { axes: [axis] });
    const cylindrical = ([x, y, z], delay) => ({ rho: Math.hypot(x, y), phi: Math.atan2(y, x), z, delay });
    const [before, after] = [
      cylindrical(channels[0].surveyPosition, 0),
      cylindrical(channels[0].position, channels[0].delay),
    ];
    expect(Object.keys(before).filter((name) => Math.abs(after[name] - before[name]) > 1e-9)).toEqual([axis]);
  });

  it('follows curved wavefronts from sources a few array widths away', () => {
    const sourceOf = ({ between }) => ({
      kind: 'position',
      positionM: [between(-25, 25), between(-25, 25), between(6, 20) * Math.sign(between(-1, 1))],
    });
    const { timed, truth } = small({ sourceOf, positionErrorM: 0.05, delayErrorNs: 1 });
    truth[0] = { positionM: cloud(1)[0].positionM, delayNs: 0 };
    const { channels } = fit(timed({ sigmaNs: 1e-4 }), { fixed: new Set([0]) });
    expect(score(channels, truth).rmsMm).toBeLessThan(0.05);
  });

  it('moves one antenna that is far out, in place of rejecting its timings', () => {
    const { timed, truth } = small();
    truth[4].positionM[0] += 0.8;
    truth[9].delayNs += 40;
    const report = fit(timed());
    expect(report.rejected).toEqual({ events: [], channels: [], timings: [] });
    expect(report.warnings).toEqual([expect.stringMatching(/Channel c4 moved far more than the others/)]);
    expect(score(report.channels, truth).rmsMm).toBeLessThan(1);
    expect(score(report.channels, truth).delayRmsNs).toBeLessThan(0.002);
  });

  it('is not pulled by the default prior, and is by a tight one', () => {
    const measurement = small({ positionErrorM: 0.02 }).timed();
    const [free, preset, tight] = ['none', 'default', 1e-4].map((priorM) => fit(measurement, { priorM }));
    expect(preset.channels[0].position[2]).toBeCloseTo(free.channels[0].position[2], 6);
    expect(Math.abs(tight.channels[0].change.z)).toBeLessThan(Math.abs(free.channels[0].change.z) / 2);
    expect(tight.warnings.join()).toMatch(/more than 5 times --prior/);
  });

  it('leaves the antennas that no pulse faced at the survey', () => {
    const { timed, truth } = campaign({
      sourceOf: (random) => from(random.between(0, 90), random.between(80, 125)),
    });
    const report = fit(timed(), POSITION);
    const behind = report.channels.find(({ channel }) => channel === '416V');
    expect(behind).toMatchObject({ status: 'unused', position: behind.surveyPosition, positionError: null });
    expect(score(report.channels, truth).worstPull).toBeLessThan(4.5);
  });
});

describe('rejection', () => {
  it('names cycle slips apart from other outliers', () => {
    const bias = (event, channel) =>
      channel === 2 && event % 5 === 0 ? 1.5 : Number(channel === 6 && event === 9) * 0.7;
    const { timed, truth } = small({ delayErrorNs: 2 });
    const { rejected, channels } = fit(timed({ bias }));
    expect(
      rejected.timings.filter(({ status }) => status === 'cycle-slip').map(({ channel }) => channel),
    ).toEqual(Array(12).fill('c2'));
    expect(rejected.timings).toContainEqual({
      event: '9',
      channel: 'c6',
      reference: null,
      status: 'outlier',
    });
    expect(score(channels, truth).rmsMm).toBeLessThan(1);
  });

  it('leaves out a channel whose timings are random', () => {
    const { timed, truth } = small();
    const report = fit(
      timed({ bias: (_, channel, random) => (channel === 1 ? random.between(-20, 20) : 0) }),
    );
    expect(report.rejected.channels).toEqual([{ channel: 'c1', status: 'inconsistent' }]);
    expect(score(report.channels, truth).rmsMm).toBeLessThan(1);
  });

  it('keeps everything without robust fitting, and widens the errors to match', () => {
    const { timed, truth } = small({
      truly: (source, random, event) => (event === 3 ? anywhere(random) : source),
    });
    const report = fit(timed(), { robust: false });
    expect(report.rejected.events).toEqual([]);
    expect(score(report.channels, truth).rmsMm).toBeGreaterThan(20);
    expect(score(report.channels, truth).worstPull).toBeLessThan(5);
  });

  it('leaves out what the user excludes', () => {
    const { rejected, fits } = fit(small().timed(), {
      excludedChannels: new Set([2]),
      excludedPulses: new Set([5]),
    });
    expect(rejected).toMatchObject({
      channels: [{ channel: 'c2', status: 'excluded' }],
      events: [{ event: '5', status: 'excluded' }],
    });
    expect(fits[0].timings).toBe(59 * 11);
  });
});

describe('errors that the timings do not state', () => {
  const many = (options) => small({ channels: cloud(60), ...options });

  it('allows for timing jitter', () => {
    const { timed, truth } = many();
    expectHonest(fit(timed({ bias: (_event, _channel, random) => 0.03 * random.normal() })), truth);
  });

  it('allows for an attitude that is known to a tenth of a degree', () => {
    const truly = ({ direction }, { normal }) =>
      from(direction.phiDeg + 0.1 * normal(), direction.thetaDeg + 0.1 * normal());
    const { timed, truth } = campaign({ truly });
    const report = fit(timed());
    expect(report.notes.join()).toMatch(/directions scatter by 0\.(09|1)/);
    expect(report.rejected.events).toEqual([]);
    expectHonest(report, truth);
  });

  it('does not average away an error that belongs to a site', () => {
    const sourceOf = (_, event) => from(36 * (event % 10), 60 + 20 * ((event % 10) % 4));
    const { timed, truth } = many({ events: 200, sourceOf });
    expectHonest(
      fit(
        timed({ bias: (event, channel) => 0.01 * Math.sin(1000 * ((event % 10) + 1) * (channel + 1) ** 2) }),
      ),
      truth,
    );
  });
});

describe('what the data cannot fix', () => {
  const oneElevation = (random) => from(random.between(0, 360), 100);

  it('names z against delay at one elevation, and still finds x and y', () => {
    const { timed, truth } = small({ sourceOf: oneElevation, delayErrorNs: 0.5 });
    const report = fit(timed());
    expect(report.warnings).toEqual([
      expect.stringMatching(/cannot fix z against delay .* one elevation \(-10\.0°\)/),
    ]);
    expect(report.channels[0].undetermined).toEqual(['z', 'delay']);
    expect(report.channels[0].positionError[0]).toBeLessThan(0.001);
    expect(report.channels[0].positionError[2]).toBeGreaterThan(0.015);
    expect(score(report.channels, truth).worstPull).toBeLessThan(4.5);
    expect(fit(timed(), { priorM: 'none' }).channels[0].positionError[2]).toBeNaN();
  });

  it('does not let one mislabelled event supply the missing elevation', () => {
    const sourceOf = (random, event) => (event === 11 ? from(10, 70) : oneElevation(random));
    const { timed, truth } = small({
      sourceOf,
      truly: ({ direction }) => from(direction.phiDeg, 100),
      delayErrorNs: 5,
    });
    expect(score(fit(timed()).channels, truth).worstPull).toBeLessThan(4.5);
  });

  it('refuses positions from a single direction, but fits delays from it', () => {
    const { timed, truth } = small({ sourceOf: () => from(40, 95), positionErrorM: 0, delayErrorNs: 3 });
    expect(() => fit(timed())).toThrow(
      /pulses\.zarr: .*single direction \(phi 40\.0°, theta 95\.0°\).*--fit delay/,
    );
    expect(score(fit(timed(), { axes: ['delay'] }).channels, truth).delayRmsNs).toBeLessThan(0.001);
  });

  it('refuses two directions, and too few events', () => {
    expect(() => fit(small({ sourceOf: (_, event) => from(40 + 30 * (event % 2), 95) }).timed())).toThrow(
      /directions too alike/,
    );
    expect(() => fit(small({ events: 4 }).timed())).toThrow(/too few events .* at least 6/);
    expect(() => fit(small({ events: 1 }).timed())).toThrow(/too few events/);
  });

  it('refuses sources that belong to other events', () => {
    expect(() => fit(small({ truly: (_, random) => anywhere(random) }).timed())).toThrow(
      /do not match the stated sources/,
    );
  });

  it('warns when a wrong heading is fitted by turning the array', () => {
    const truly = ({ direction }) => from(direction.phiDeg + 5, direction.thetaDeg);
    expect(fit(small({ truly }).timed()).warnings.join()).toMatch(
      /turn of the whole array by (5\.[01]|4\.9)°/,
    );
  });

  it('warns when weak pulses give positions that are worse than the survey, which a prior mends', () => {
    const { timed, truth } = campaign({ delayErrorNs: 0.05 });
    const surveyMm = 15 * Math.sqrt(3);
    const [weak, fair] = [timed({ sigmaNs: 0.06 }), timed({ sigmaNs: 0.015 })];
    const [worse, mended, better] = [fit(weak), fit(weak, { priorM: 0.015 }), fit(fair)];
    expect(score(worse.channels, truth).rmsMm).toBeGreaterThan(surveyMm);
    expect(worse.warnings).toEqual([expect.stringMatching(/the survey is likely to be as good as this fit/)]);
    for (const { channels, warnings } of [mended, better]) {
      expect(score(channels, truth).rmsMm).toBeLessThan(surveyMm);
      expect(warnings).toEqual([]);
    }
  });

  it('warns, with its distance, of a near pulser that was stated as a direction', () => {
    const truly = ({ direction }) => ({ kind: 'position', positionM: scale(unitVector(direction), 80) });
    const { warnings } = fit(small({ truly, delayErrorNs: 0.05 }).timed());
    const [, distanceM] = /about (\d+) m away/.exec(warnings.join());
    expect(Math.abs(distanceM / 80 - 1)).toBeLessThan(0.2);
  });

  it('warns when the whole array tilts to follow its sources', () => {
    const [cos, sin] = [Math.cos(0.05), Math.sin(0.05)];
    const truly = ({ direction }) => {
      const [x, y, z] = unitVector(direction);
      return { kind: 'direction', direction: directionOf([x * cos + z * sin, y, z * cos - x * sin]) };
    };
    expect(fit(small({ truly }).timed()).warnings.join()).toMatch(
      /mostly a tilt of the whole array by (2\.[6-9]|3\.[01])°/,
    );
  });

  it('warns when the whole array shrinks to follow a wrong refractive index', () => {
    const { warnings } = fit({ ...small().timed(), refractiveIndex: 1.25 });
    expect(warnings.join()).toMatch(/mostly a scaling of the whole array by 0\.(79|80)/);
  });

  it('warns when positions make up for delays that were held', () => {
    const warningsOf = (delayErrorNs) => fit(campaign({ delayErrorNs }).timed(), POSITION).warnings;
    expect(warningsOf(0.03)).toEqual([expect.stringMatching(/fit much better with delay free/)]);
    expect(warningsOf(0)).toEqual([]);
  });

  it('says when two parts of the array are never timed together', () => {
    const sourceOf = ({ between }, event) => from(180 * (event % 2) + between(-20, 20), between(80, 125));
    expect(fit(campaign({ sourceOf }).timed(), POSITION).warnings.join()).toMatch(/No pulse links 2 groups/);
  });
});
