import { describe, expect, it } from 'vitest';
import { readBeam } from '@/datasets/holography/read-holog';
import { rootMeanSquare, sum } from '@/science/fit/statistics';
import { quickLook } from '@/science/holography/quick-look';
import { describeNeeding } from '../support/needs';
import { call, corpusJson, dataset, extract } from './support';

const LIGHT_M_PER_S = 299792458;

function trueField(
  { dish_diameter_m: diameter, blockage_radius_m: blocked, phase_bumps: bumps },
  antenna,
  x,
  y,
) {
  const { x_m, y_m, sigma_m, peak_rad } = bumps[antenna];
  const radius = Math.hypot(x, y);
  const amplitude =
    radius >= blocked && radius <= diameter / 2 ? 1 - 0.7 * ((2 * radius) / diameter) ** 2 : 0;
  return { amplitude, phase: peak_rad * Math.exp(-((x - x_m) ** 2 + (y - y_m) ** 2) / (2 * sigma_m ** 2)) };
}

function trueBeam(truth, antenna) {
  const at = (index) => ((index + 0.5) / 128 - 0.5) * truth.dish_diameter_m;
  const cells = Array.from({ length: 128 ** 2 }, (_, cell) => [at(cell % 128), at(cell >> 7)]).map(
    ([x, y]) => ({ x, y, ...trueField(truth, antenna, x, y) }),
  );
  const total = sum(cells.map(({ amplitude }) => amplitude));
  return (l, m, wavelengthM) =>
    [Math.cos, Math.sin].map(
      (part) =>
        sum(
          cells.map(
            ({ x, y, amplitude, phase }) =>
              amplitude * part(phase + (2 * Math.PI * (x * l + y * m)) / wavelengthM),
          ),
        ) / total,
    );
}

describeNeeding(['corpus'], 'against the simulated dishes', () => {
  it.each(['vla', 'alma'])('%s: the beam, and each aperture with its bump', async (name) => {
    const truth = corpusJson(`${name}/${name}.truth.json`);
    const { path, beams } = await extract(dataset(`${name}/${name}.ms`), { ddi: [0] });
    expect(beams).toHaveLength(Object.keys(truth.phase_bumps).length);
    for (const key of beams) {
      const { antenna } = key;
      const { time, lm, vis, weight, frequenciesHz } = await readBeam(path, key);
      const [beamAt, cells] = [trueBeam(truth, antenna), 4 * frequenciesHz.length];
      const errors = [...time.keys()]
        .filter((at) => at % 11 === 0 && weight[at * cells] > 0)
        .map((at) => {
          const [re, im] = beamAt(lm[2 * at], lm[2 * at + 1], LIGHT_M_PER_S / frequenciesHz[0]);
          return Math.hypot(vis[2 * at * cells] - re, vis[2 * at * cells + 1] - im);
        });
      expect(Math.max(...errors)).toBeLessThan(0.005);
      expect(rootMeanSquare(errors)).toBeLessThan(0.001);

      for (const removePlane of [true, false]) {
        const { aperture, cautions } = await call('beam', { path, antenna, removePlane });
        const along = (index) => (index - (aperture.size - 1) / 2) * aperture.pixel;
        const ring = [...aperture.amplitude.keys()]
          .map((at) => ({ at, x: along(at % aperture.size), y: along(Math.floor(at / aperture.size)) }))
          .filter(({ x, y }) => Math.abs(Math.hypot(x, y) / truth.dish_diameter_m - 0.28) < 0.14)
          .map(({ at, x, y }) => ({ at, ...trueField(truth, antenna, x, y) }));
        const ratios = ring.map(({ at, amplitude }) => aperture.amplitude[at] / amplitude);
        const meanRatio = sum(ratios) / ratios.length;
        const bump = truth.phase_bumps[antenna];
        expect(rootMeanSquare(ring.map(({ at, phase }) => aperture.phaseRad[at] - phase))).toBeLessThan(0.01);
        expect(rootMeanSquare(ratios.map((ratio) => ratio / meanRatio - 1))).toBeLessThan(0.04);
        expect(Math.hypot(aperture.largest.xM - bump.x_m, aperture.largest.yM - bump.y_m)).toBeLessThan(0.3);
        expect(Math.abs(aperture.largest.phaseRad - bump.peak_rad)).toBeLessThan(0.03);
        expect(cautions).toEqual([]);
      }
    }
  });
});

describe('the quick look', () => {
  /** A dish of 1 m at a wavelength of 1 mm, lit by a Gaussian, so that 1 mrad is a beamwidth. */
  function look({ step = 0.6, from = -10, centre = [0, 0], phaseRad = 0, weight = 1 }) {
    const steps = (first) => Array.from({ length: 11 - first }, (_, at) => (first + at) * step);
    const points = steps(from).flatMap((b) => steps(-10).map((a) => [a, b]));
    const amplitudes = points.map(([a, b]) =>
      Math.exp(-2 * (Math.PI * 0.18) ** 2 * ((a - centre[0]) ** 2 + (b - centre[1]) ** 2)),
    );
    const beam = {
      time: Float64Array.from(points.keys()),
      lm: Float64Array.from(points.flat(), (offset) => offset / 1000),
      frequenciesHz: Float64Array.of(LIGHT_M_PER_S * 1000),
      pols: ['XX'],
      vis: Float64Array.from(
        amplitudes.flatMap((amplitude) => [amplitude * Math.cos(phaseRad), amplitude * Math.sin(phaseRad)]),
      ),
      weight: new Float64Array(points.length).fill(weight),
    };
    return quickLook(beam, { pols: [0], channels: [0], diameterM: 1, removePlane: true });
  }

  it('finds a pointing error whose phase wraps across the dish, and leaves a flat phase', () => {
    const { aperture, cautions } = look({ centre: [1.5, -0.7], phaseRad: 3.1 });
    expect(aperture.beamCentreRad).toEqual([expect.closeTo(1.5e-3, 5), expect.closeTo(-0.7e-3, 5)]);
    expect(aperture.phaseRmsRad).toBeLessThan(0.005);
    expect(cautions).toEqual([]);
  });

  it.each([
    [{ step: 0.95 }, []],
    [{ step: 1.3 }, [/steps wider than a beamwidth/]],
    [{ from: 0 }, [/does not surround the source/]],
    [{ step: 0.1 }, [/hardly resolves/]],
  ])('judges the raster %j', (raster, cautions) => {
    expect(look(raster).cautions).toEqual(cautions.map((caution) => expect.stringMatching(caution)));
  });

  it('gives nothing when every sample is flagged', () => {
    expect(look({ weight: 0 })).toBeNull();
  });
});
