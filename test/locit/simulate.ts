// Gain phases from known errors. The geometry is written out here, apart from the code under test,
// as the projection of an ITRF offset on a direction that turns with the Earth.
import { z } from 'zod';
import { fitOptions } from '@/api/locit/options';
import { optionShape } from '@/api/options';
import { earthRotationAngleRad } from '@/science/astrometry/earth';
import { j2000ToCirs } from '@/science/astrometry/sky';
import { solveAntenna } from '@/science/locit/solve';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';

const VLA = [-1601185.4, -5041977.5, 3554875.9];
export const MEERKAT = [5109360.1, 2006852.6, -3238948.1];
const START_MJD = 60180.1;
const TURN = 2 * Math.PI;

function randomFrom(seed) {
  const generator = mersenne(seed);
  const uniform = () => uniformFloat64(generator);
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(TURN * uniform()) };
}

const dot = (a, b) => a.reduce((sum, value, axis) => sum + value * b[axis], 0);

function towards(j2000, mjd) {
  const { raRad, decRad } = j2000ToCirs(j2000, mjd);
  const longitude = raRad - earthRotationAngleRad(mjd);
  return [Math.cos(decRad) * Math.cos(longitude), Math.cos(decRad) * Math.sin(longitude), Math.sin(decRad)];
}

/**
 * One antenna's run of four hours. `shared` is the share of the noise's variance that the atmosphere
 * gives to every window and polarisation alike.
 */
export function simulateRun(seed, settings = {}) {
  const { site = VLA, scans = 80, noiseDeg = 5, shared = 0, offsetMm = 3, outliers = 0 } = settings;
  const {
    frequenciesHz = [8.223e9, 8.823e9],
    instrumentalRad = 0,
    driftTurns = 0.05,
    snrSpread = 1,
  } = settings;
  const { uniform, normal } = randomFrom(seed);
  const truthM = site.map(() => (normal() * offsetMm) / 1000);
  const up = site.map((value) => value / Math.hypot(...site));
  const [sources, looks] = [[], []];
  while (looks.length < scans) {
    const timeMjd = START_MJD + looks.length / scans / 6;
    const fresh = {
      id: sources.length,
      name: `S${sources.length}`,
      j2000: { raRad: TURN * uniform(), decRad: Math.asin(2 * uniform() - 1) },
    };
    const source =
      sources.length > 20 && uniform() < 0.25 ? sources[Math.floor(uniform() * sources.length)] : fresh;
    const direction = towards(source.j2000, timeMjd);
    if (dot(direction, up) < 0.25) continue;
    if (source === fresh) sources.push(source);
    const driftM = (driftTurns * looks.length * 299792458) / scans / frequenciesHz[0];
    looks.push({
      timeMjd,
      id: source.id,
      pathM: dot(direction, truthM) + driftM,
      air: normal(),
      weak: snrSpread ** uniform(),
    });
  }
  const noiseRad = (noiseDeg * Math.PI) / 180;
  const phasesAt = (frequencyHz) => {
    const offsetRad = 0.2 + instrumentalRad * (2 * uniform() - 1);
    const thermalRad = looks.map(({ weak }) => weak * noiseRad * Math.sqrt(1 - shared));
    const phaseOf = ({ pathM, air }, at) => {
      const noise = noiseRad * Math.sqrt(shared) * air + thermalRad[at] * normal();
      const phase =
        uniform() < outliers
          ? TURN * uniform()
          : (TURN * frequencyHz * pathM) / 299792458 + offsetRad + noise;
      return Math.atan2(Math.sin(phase), Math.cos(phase));
    };
    return {
      timeMjd: Float64Array.from(looks, ({ timeMjd }) => timeMjd),
      fieldId: Int32Array.from(looks, ({ id }) => id),
      phaseRad: Float32Array.from(looks, phaseOf),
      errorRad: Float32Array.from(thermalRad),
    };
  };
  const windows = frequenciesHz.map((frequencyHz, ddi) => ({
    ddi,
    frequencyHz,
    bandwidthHz: 128e6,
    phases: [phasesAt(frequencyHz), phasesAt(frequencyHz)],
    rereferenced: [],
  }));
  const antenna = {
    id: 0,
    name: 'a',
    station: 'p',
    positionM: site,
    offsetM: [0, 0, 0],
    mount: '',
    reference: false,
  };
  const observation = { epochMjd: START_MJD, timeRangeMjd: [START_MJD, START_MJD + 1 / 6], sources };
  return { truthM, gains: { antenna, windows }, observation };
}

export const optionsWith = (given = {}) => z.object(optionShape(fitOptions)).parse(given);

/** The first solution, with its distance from the truth and its largest miss in standard errors. */
export function solveRun({ truthM, gains, observation }, given = {}) {
  const [solution] = solveAntenna({ gains, observation, polarisations: [0, 1], options: optionsWith(given) });
  if (!solution.fit) return solution;
  const { value, error } = solution.fit.itrfM;
  const misses = truthM.map((truth, axis) => value[axis] - truth);
  return {
    ...solution,
    missMm: 1000 * Math.hypot(...misses),
    pulls: misses.map((miss, axis) => miss / error[axis]),
  };
}
