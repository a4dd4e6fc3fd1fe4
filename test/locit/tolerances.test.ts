// Every run of astrohack, and of an independent fit with the right geometry, on five tables.
import { beforeAll, describe, expect, it } from 'vitest';
import { describeNeeding } from '../support/needs';
import { CASES, expectedOf, gainsOf, solveAll } from './corpus';

const C = 299792458;

const optionsOf = (run) => ({
  combineDdis: run.combine_ddis,
  polarization: run.polarization,
  fitKterm: run.fit_kterm,
  fitDelayRate: run.fit_delay_rate,
  elevationLimit: run.elevation_limit,
  fitEngine: run.fit_engine,
});

/** [value, error] of the delay, the position, [k] and [the rate], all in light metres. */
function inMetres(fit, position) {
  const timesC = (estimate) => estimate && [estimate.value * C, estimate.error * C];
  const axes = position.value.map((value, axis) => [value, position.error[axis]]);
  return [
    timesC(fit.delayS),
    ...axes,
    fit.kM && [fit.kM.value, fit.kM.error],
    timesC(fit.rateSPerDay),
  ].filter(Boolean);
}

function faultsOf(found, expected, { hasRate, comparesErrors }) {
  const size = Math.hypot(...expected.slice(1, 4).map(([value]) => value));
  return expected.flatMap(([value, sigma], at) => {
    const share = hasRate && at === expected.length - 1 ? 2e-3 : 2e-4;
    const valueHolds = Math.abs(found[at][0] - value) <= share * size + 0.01 * sigma;
    const errorHolds = !comparesErrors || Math.abs(found[at][1] / sigma - 1) <= 0.002;
    return valueHolds && errorHolds ? [] : [`parameter ${at}: ${found[at]} for ${[value, sigma]}`];
  });
}

/** `compare` gives the faults of an ordinary antenna's fit. */
function checkRun(truth, run, solutions, compare) {
  const faults = Object.entries(run.solutions).flatMap(([key, expected]) => {
    const { fit, reason } = solutions[key];
    const { role } = truth[key.split('/')[0]];
    if (role === 'all_flagged' || role === 'too_few_directions' || !expected)
      return !fit && reason ? [] : [`${key} is solved`];
    if (expected.ill_posed) return [];
    if (fit?.track.weight.length !== expected.n)
      return [`${key}: n is ${fit?.track.weight.length ?? reason}, not ${expected.n}`];
    if (role === 'reference') return Math.hypot(...fit.itrfM.value) < 1e-9 ? [] : [`${key} has moved`];
    return compare(key, fit, expected).map((fault) => `${key}: ${fault}`);
  });
  expect(faults, JSON.stringify(run.options)).toEqual([]);
}

describeNeeding(['corpus'], 'position fits', () => {
  describe.each(CASES)('of %s', (name) => {
    let [expected, gains] = [];
    beforeAll(() => {
      [expected, gains] = [expectedOf(name), gainsOf(name)];
    }, 60_000);

    it("reproduce astrohack's numbers in all 78 runs", () => {
      expect(expected.astrohack_runs).toHaveLength(78);
      for (const run of expected.astrohack_runs) {
        const settings = JSON.stringify({ ...run.options, fit_engine: 'scipy' });
        const scipy = expected.astrohack_runs.find(({ options }) => JSON.stringify(options) === settings);
        const solutions = solveAll(gains, { ...optionsOf(run.options), compat: 'astrohack' });
        checkRun(expected.truth, run, solutions, (key, fit, theirs) => {
          const wanted = theirs.fit.map((value, at) => [value * C, scipy.solutions[key].err[at] * C]);
          const faults = faultsOf(inMetres(fit, fit.localM), wanted, {
            hasRate: run.options.fit_delay_rate,
            comparesErrors: true,
          });
          return Math.abs(fit.rmsS / theirs.rms_s - 1) <= 0.001 ? faults : [...faults, `rms ${fit.rmsS}`];
        });
      }
    }, 60_000);

    it('match plain least squares with the right geometry in all 39 runs', () => {
      expect(expected.corrected_runs).toHaveLength(39);
      for (const run of expected.corrected_runs) {
        const { fit_kterm: hasK, fit_delay_rate: hasRate } = run.options;
        checkRun(
          expected.truth,
          run,
          solveAll(gains, { ...optionsOf(run.options), robust: false }),
          (_, fit, right) => {
            const wanted = [
              [right.delay_s * C, right.delay_err_s * C],
              ...right.itrf_m.map((value, axis) => [value, right.itrf_err_m[axis]]),
              hasK && [right.k_m, right.k_err_m],
              hasRate && [right.rate_s_per_day * C, right.rate_err_s_per_day * C],
            ].filter(Boolean);
            return faultsOf(inMetres(fit, fit.itrfM), wanted, {
              hasRate,
              comparesErrors: name !== 'vla_exact',
            });
          },
        );
      }
    }, 60_000);

    it('recover the injected errors by default, through wraps and outliers', () => {
      const solutions = solveAll(gains, { fitKterm: true });
      const distances = [];
      for (const [antenna, { role, itrf_m: itrf, k_m: k }] of Object.entries(expected.truth)) {
        const { fit, reason } = solutions[antenna];
        if (role === 'reference') expect(Math.hypot(...fit.itrfM.value)).toBeLessThan(1e-9);
        else if (role !== 'normal') expect([fit, typeof reason]).toEqual([null, 'string']);
        if (role !== 'normal') continue;
        const best = expected.best_possible.solutions[antenna];
        const bounds = [...best.itrf_err_m, best.k_err_m].map((error) =>
          name === 'vla_exact' ? 1e-6 : 4 * error,
        );
        const misses = [...fit.itrfM.value, fit.kM.value].map((value, at) =>
          Math.abs(value - [...itrf, k][at]),
        );
        misses.forEach((miss, at) => expect(miss, antenna).toBeLessThan(bounds[at]));
        expect(fit.warning, antenna).toBeNull();
        distances.push(Math.hypot(...misses.slice(0, 3)));
      }
      expect(Math.hypot(...distances) / Math.sqrt(distances.length)).toBeLessThan(0.001);
    });
  });

  it.each(['no', 'difference'])(
    'follow the wraps of an antenna 600 mm off when windows are combined as "%s"',
    (combineDdis) => {
      const gains = gainsOf('vla_wrap');
      const antennas = gains.antennas.filter(({ antenna }) => antenna.name === 'ea27');
      const { itrf_m: truth } = expectedOf('vla_wrap').truth.ea27;
      for (const { fit } of Object.values(
        solveAll({ ...gains, antennas }, { combineDdis, fitKterm: true }),
      )) {
        truth.forEach((value, axis) =>
          expect(Math.abs(fit.itrfM.value[axis] - value)).toBeLessThan(4 * fit.itrfM.error[axis]),
        );
      }
    },
  );

  it('warn of a k term that is there but not fitted, and of no other', () => {
    const { truth, best_possible: best } = expectedOf('vla_small');
    const clear = Object.keys(truth).filter(
      (name) => truth[name].role === 'normal' && Math.abs(truth[name].k_m) > 6 * best.solutions[name].k_err_m,
    );
    const warned = Object.values(solveAll(gainsOf('vla_small'), {})).filter(({ fit }) =>
      fit?.warning?.includes('k term'),
    );
    expect(clear).not.toEqual([]);
    expect(warned.map(({ antenna }) => antenna.name)).toEqual(expect.arrayContaining(clear));
    expect(warned.filter(({ antenna }) => truth[antenna.name].k_m === 0)).toEqual([]);
  });

  it('use the scans that had another reference antenna', () => {
    const gains = gainsOf('vla_outliers');
    const [dropped, used] = [false, true].map(
      (rereference) => solveAll(gains, { rereference }).ea01.fit.track.weight,
    );
    const kept = (weights) => weights.filter((weight) => weight > 0).length;
    // Four scans, two windows and two polarisations, less flags and outliers.
    expect(kept(used) - kept(dropped)).toBeGreaterThan(10);
    expect(used.length - dropped.length).toBeLessThanOrEqual(16);
  });
});
