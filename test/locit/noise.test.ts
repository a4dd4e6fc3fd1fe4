// The robust fit at the noise of real runs, where the atmosphere is common to windows and polarisations.
import { describe, expect, it } from 'vitest';
import { simulateRun, solveRun } from './simulate';

const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);
const runsOf = (count, settings) =>
  Array.from({ length: count }, (_, seed) => simulateRun(seed + 1, settings));

describe('the robust fit', { timeout: 60_000 }, () => {
  it.each([
    [18, 0],
    [18, 0.9],
    [40, 0.9],
    [60, 0.9],
    [86, 0],
    [86, 0.9],
  ])('is no worse than plain least squares at %d° of noise, %d of it shared', (noiseDeg, shared) => {
    const runs = runsOf(16, { noiseDeg, shared });
    const [robust, plain] = [true, false].map((on) => runs.map((run) => solveRun(run, { robust: on })));
    expect(rms(robust.map(({ missMm }) => missMm))).toBeLessThan(
      1.03 * rms(plain.map(({ missMm }) => missMm)),
    );
    const pulls = rms(robust.flatMap((solution) => solution.pulls));
    expect(pulls).toBeGreaterThan(0.5);
    expect(pulls).toBeLessThan(1.25);
    const warned = robust.filter(({ fit }) => fit.warning).length;
    if (noiseDeg <= 40) expect(warned).toBe(0);
    if (noiseDeg === 86) expect(warned).toBe(runs.length);
  });

  it.each([
    ['wraps under 50° of noise', { noiseDeg: 50, shared: 0.9, offsetMm: 60 }],
    ['an offset of a metre', { noiseDeg: 25, shared: 0.9, offsetMm: 500 }],
    [
      'a drift of three turns, with instrumental phases',
      { noiseDeg: 20, offsetMm: 40, driftTurns: 3, instrumentalRad: 3 },
    ],
    ['a single window', { noiseDeg: 20, offsetMm: 50, frequenciesHz: [8e9] }],
    ['a fifth of the samples random', { outliers: 0.2 }],
  ])('finds the position through %s', (_, settings) => {
    for (const { fit, pulls } of runsOf(5, settings).map((run) => solveRun(run))) {
      expect(fit.doubtful).toBe(false);
      expect(Math.max(...pulls.map(Math.abs))).toBeLessThan(4);
      expect(Math.max(...fit.itrfM.error)).toBeLessThan(0.004);
    }
  });

  it('gains from weights when some sources are ten times weaker', () => {
    const runs = runsOf(16, { snrSpread: 10 });
    const missOf = (robust) => rms(runs.map((run) => solveRun(run, { robust }).missMm));
    expect(missOf(true)).toBeLessThan(0.7 * missOf(false));
  });

  it.each([
    ['random phases', { noiseDeg: 400 }],
    ['random phases that all windows share', { noiseDeg: 400, shared: 0.999 }],
    ['an offset beyond the search', { offsetMm: 5000, frequenciesHz: [8e9] }],
  ])('gives no firm answer for %s', (_, settings) => {
    for (const { fit, reason } of runsOf(8, settings).map((run) => solveRun(run))) {
      expect(fit ? fit.doubtful && fit.warning : reason).toMatch(/chance|random|cannot be told/);
    }
  });

  it('does not trust a chance fit that absorbs the noise of a few scans', () => {
    const { fit, missMm } = solveRun(
      simulateRun(900_066, { scans: 10, noiseDeg: 40, offsetMm: 60, shared: 0.9 }),
    );
    expect(missMm).toBeGreaterThan(50);
    expect(fit.doubtful).toBe(true);
  });

  it('leaves plain least squares to warn of wraps', () => {
    expect(solveRun(simulateRun(1, { offsetMm: 100 }), { robust: false }).fit.warning).toMatch(
      /may have wrapped/,
    );
  });
});
