import { LIGHT_M_PER_NS } from '@/science/geometry/delays';
import { PUEO_SAMPLING, pueoChannels } from '@/science/geometry/pueo';
import { dot, RAD_PER_DEG, unitVector } from '@/science/geometry/vectors';
import { simulatedSpectra } from '@/science/simulation/pulses';
import { beamGain } from '@/science/simulation/simulator';

const channels = pueoChannels().filter(({ pol }) => pol === 'V');

/** What one antenna on boresight knows of the arrival time, per square nanosecond, at SNR 1. */
function timingInformation(shape) {
  const { size, pulse, noiseLevels } = simulatedSpectra(PUEO_SAMPLING, { band: [300, 1200], pulse: shape });
  return noiseLevels.reduce((sum, level, bin) => {
    const radPerNs = (2 * Math.PI * bin) / (size * PUEO_SAMPLING.stepNs);
    return level > 0
      ? sum + (radPerNs * Math.hypot(pulse[2 * bin], pulse[2 * bin + 1])) ** 2 / level ** 2
      : sum;
  }, 0);
}

/**
 * The least rms error on the sky, in degrees, for the simulator's PUEO ring: that of an ideal fit which
 * knows the pulse, the noise and every antenna's gain, and has only the time and the direction to find.
 */
export function cramerRaoBoundDeg(shape, snr, directions) {
  const information = snr ** 2 * timingInformation(shape);
  const variances = directions.map(({ phiDeg, thetaDeg }) => {
    const tangents = [
      unitVector({ phiDeg, thetaDeg: thetaDeg + 90 }),
      unitVector({ phiDeg: phiDeg + 90, thetaDeg: 90 }),
    ];
    const weights = channels.map((channel) => information * beamGain(channel, { phiDeg, thetaDeg }, 60) ** 2);
    const weighted = (value) => weights.reduce((sum, weight, at) => sum + weight * value(at), 0);
    const [along, across] = tangents.map((tangent) => {
      const rates = channels.map(({ positionM }) => dot(positionM, tangent) / LIGHT_M_PER_NS);
      const mean = weighted((at) => rates[at]) / weighted(() => 1);
      return rates.map((rate) => rate - mean);
    });
    const moment = (a, b) => weighted((at) => a[at] * b[at]);
    const [aa, ab, bb] = [moment(along, along), moment(along, across), moment(across, across)];
    return (aa + bb) / (aa * bb - ab * ab);
  });
  return Math.sqrt(variances.reduce((sum, variance) => sum + variance) / variances.length) / RAD_PER_DEG;
}
