// The distance of fitted positions from injected ones: on the corpus, and at the noise of real runs.
// `npm run bench -- locit-accuracy [FIRST_SEED]`. No threshold of the fit was chosen on the default seeds.
import { expectedOf, gainsOf, solveAll } from '../test/locit/corpus';
import { simulateRun, solveRun } from '../test/locit/simulate';
import { requireAll } from './support/measure';
import { figure, target } from './support/report';

requireAll('corpus');

const ANTENNAS = 200;
const FIRST_SEED = Number(process.argv[2] ?? 700_000);
const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);

function corpusErrorMm(name, gains, options) {
  const solutions = solveAll(gains, { fitKterm: true, ...options });
  const ordinary = Object.entries(expectedOf(name).truth).filter(([, { role }]) => role === 'normal');
  const missOf = ([antenna, { itrf_m: truth }]) =>
    Math.hypot(...solutions[antenna].fit.itrfM.value.map((value, axis) => value - truth[axis]));
  return 1000 * rms(ordinary.map(missOf));
}

for (const name of ['vla_exact', 'vla_small', 'vla_outliers', 'vla_wrap', 'alma_xy']) {
  const gains = gainsOf(name);
  target(`${name}, default`, corpusErrorMm(name, gains, {}), { atMost: 1, unit: 'mm' });
  figure(`${name}, plain`, corpusErrorMm(name, gains, { robust: false }), 'mm');
  figure(`${name}, as astrohack`, corpusErrorMm(name, gains, { compat: 'astrohack' }), 'mm');
}

for (const [noiseDeg, offsetMm, scans = 80] of [
  [18, 3],
  [40, 3],
  [60, 3],
  [86, 3],
  [40, 60],
  [60, 60],
  [86, 60],
  [400, 3],
  [18, 3, 15],
  [40, 60, 12],
]) {
  const runs = Array.from({ length: ANTENNAS }, (_, seed) =>
    simulateRun(FIRST_SEED + seed, { scans, noiseDeg, offsetMm, shared: 0.9 }),
  );
  const solved = runs
    .map((run) => ({ ...solveRun(run), plainMm: solveRun(run, { robust: false }).missMm }))
    .filter(({ fit }) => fit);
  const firm = solved.filter(({ fit }) => !fit.doubtful);
  const title = `${scans} scans, ${noiseDeg}° of noise, ${offsetMm} mm offsets`;
  console.log(
    `       ${title}: ${firm.length} firm, ${solved.length - firm.length} in doubt, ${ANTENNAS - solved.length} unsolved`,
  );
  target(
    `${title}, firm solutions over 5σ off`,
    firm.filter(({ pulls }) => pulls.some((pull) => Math.abs(pull) > 5)).length,
    { atMost: 0 },
  );
  if (firm.length === 0) continue;
  if (firm.length < solved.length) {
    const ofAll = (key) => rms(solved.map((one) => one[key]));
    figure(
      `${title}, with those in doubt (plain: ${ofAll('plainMm').toPrecision(3)} mm)`,
      ofAll('missMm'),
      'mm',
    );
  }
  const plainMm = rms(firm.map((one) => one.plainMm));
  target(`${title}, default (plain: ${plainMm.toPrecision(3)} mm)`, rms(firm.map(({ missMm }) => missMm)), {
    atMost: 1.02 * plainMm,
    unit: 'mm',
  });
  figure(`${title}, miss over stated error`, rms(firm.flatMap(({ pulls }) => pulls)));
}
