// A pulser campaign made without the product's simulator or its delay formulas, so that neither can hide a fault.
import { FAULTS } from '@/api/calibration/types';
import { timingsOf } from '@/api/calibration/timings';
import { calibrate } from '@/science/calibration/calibrate';
import { reportOf } from '@/science/calibration/report';
import { timeEvent } from '@/science/calibration/timing/event';
import { pueoChannels } from '@/science/geometry/pueo';

const C = 0.299792458;
const RAD = Math.PI / 180;

export function randomOf(seed) {
  const uniform = () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let bits = Math.imul(seed ^ (seed >>> 15), seed | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
  const normal = () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal, between: (low, high) => low + (high - low) * uniform() };
}

const ring = () => pueoChannels().filter(({ pol }) => pol === 'V');

/** Antennas that see all round, scattered through a box. */
export function cloud(count, sizeM = 4) {
  const { between } = randomOf(99);
  return Array.from({ length: count }, (_, at) => ({
    ...ring()[0],
    label: `c${at}`,
    antenna: `a${at}`,
    azimuthDeg: null,
    sector: null,
    positionM: [between(0, sizeM), between(0, sizeM), between(0, sizeM)],
  }));
}

export const from = (phiDeg, thetaDeg) => ({ kind: 'direction', direction: { phiDeg, thetaDeg } });

function arrivalNs({ positionM: [x, y, z], delayNs }, source) {
  if (source.kind === 'position') {
    const [sx, sy, sz] = source.positionM;
    return Math.hypot(sx - x, sy - y, sz - z) / C + delayNs;
  }
  const [phi, theta] = [source.direction.phiDeg * RAD, source.direction.thetaDeg * RAD];
  return delayNs - (Math.sin(theta) * (x * Math.cos(phi) + y * Math.sin(phi)) + z * Math.cos(theta)) / C;
}

const offAxisDeg = ({ azimuthDeg }, source) =>
  azimuthDeg === null ? 0 : Math.abs(((source.direction.phiDeg - azimuthDeg + 540) % 360) - 180);

export const SHAPES = {
  impulse: (ns) => Math.exp(-((ns / 0.8) ** 2)) * Math.cos(2 * Math.PI * 0.65 * ns),
  chirp: (ns) => Math.exp(-((ns / 4) ** 2)) * Math.sin(2 * Math.PI * (0.6 * ns - 0.025 * ns * ns)),
  ringing: (ns) => (Math.exp(-ns / 8) / (1 + Math.exp(-2 * ns))) * Math.sin(2 * Math.PI * 0.3 * ns) * 1.3,
};

export function campaign({
  channels = ring(),
  events = 150,
  seed = 1,
  positionErrorM = 0.015,
  delayErrorNs = 0,
  /** Given the random numbers and the event. */
  sourceOf = (random) => from(random.between(0, 360), random.between(80, 125)),
  /** Where a pulse really came from, given its stated source, the random numbers and the event. */
  truly = (source) => source,
} = {}) {
  const random = randomOf(seed);
  const truth = channels.map(({ positionM, delayNs }) => ({
    positionM: positionM.map((part) => part + positionErrorM * random.normal()),
    delayNs: delayNs + delayErrorNs * random.normal(),
  }));
  const stated = Array.from({ length: events }, (_, event) => sourceOf(random, event));
  const real = stated.map((source, event) => truly(source, random, event));
  const measurementOf = (rowsByPulse, faults = new Int32Array(channels.length * FAULTS.length)) => ({
    channels,
    selected: [...channels.keys()],
    refractiveIndex: 1,
    pulses: stated.map((source, index) => ({
      label: String(index),
      input: 0,
      index,
      source,
      isDamaged: false,
    })),
    timings: timingsOf(rowsByPulse),
    faults,
  });

  /** Timings with normal errors, plus `bias(event, channel, random)`. */
  const timed = ({ sigmaNs = 0.003, bias = () => 0 } = {}) =>
    measurementOf(
      real.map((source, event) => {
        const timeNs = random.between(-50, 50);
        return truth.flatMap((placement, channel) => {
          if (offAxisDeg(channels[channel], stated[event]) > 50) return [];
          const ns =
            timeNs + arrivalNs(placement, source) + sigmaNs * random.normal() + bias(event, channel, random);
          return [{ channel, reference: -1, ns, sigmaNs, correlation: 1, periodNs: 1.5 }];
        });
      }),
    );

  /** Timings measured from waveforms in white noise. `spoil(samples, event, channel, random)` may change each record. */
  function recorded({ snr = 60, shape = SHAPES.impulse, count = 512, spoil = () => {}, ...options } = {}) {
    const instrument = { channels, refractiveIndex: 1, sampling: { count, firstNs: 0, stepNs: 1 / 3 } };
    const timing = {
      method: 'refined',
      selected: [...channels.keys()],
      fieldOfViewDeg: 50,
      maxPairSeparationDeg: 37.5,
      minCorrelation: 0,
      filters: { removeCarriers: true },
      ...options,
    };
    const faults = new Int32Array(channels.length * FAULTS.length);
    const rows = real.map((source, event) => {
      const samples = new Float32Array(channels.length * count);
      const startNs = Float64Array.from(channels, () => random.between(-3, 3));
      const timeNs = count / 6 + random.between(-5, 5);
      truth.forEach((placement, channel) => {
        const record = samples.subarray(channel * count, (channel + 1) * count);
        const amplitude = snr * Math.exp(-0.5 * (offAxisDeg(channels[channel], source) / 35) ** 2);
        const atNs = timeNs + arrivalNs(placement, source) - startNs[channel];
        if (timing.method === 'refined' && offAxisDeg(channels[channel], stated[event]) > 51) return;
        for (let at = 0; at < count; at++) record[at] = random.normal() + amplitude * shape(at / 3 - atNs);
        spoil(record, event, channel, random);
      });
      const measured = timeEvent(instrument, { samples, startNs }, stated[event], timing);
      for (const { channel, fault } of measured.faults)
        faults[channel * FAULTS.length + FAULTS.indexOf(fault)]++;
      return measured.rows;
    });
    return measurementOf(rows, faults);
  }
  return { truth, timed, recorded };
}

/** The report of a calibration. */
export function fit(measurement, options = {}) {
  const solution = calibrate('pulses.zarr', measurement, {
    method: 'refined',
    axes: ['rho', 'phi', 'z', 'delay'],
    fixed: new Set(),
    robust: true,
    priorM: 'default',
    excludedChannels: new Set(),
    excludedPulses: new Set(),
    onStep() {},
    ...options,
  });
  return reportOf({ measurement, solution });
}
