// The published map, plainly: whole-record correlations on fft.js, in double precision.
import { delayed, nextPowerOfTwo, realSamples, realSpectrum } from '@/science/signal/fourier';
import { latenessNs } from './arrays';

function normalisedSpectrum(row, size) {
  const mean = row.reduce((sum, sample) => sum + sample, 0) / row.length;
  const centred = Float64Array.from(row, (sample) => sample - mean);
  const norm = Math.hypot(...centred);
  return realSpectrum(
    centred.map((sample) => sample / norm),
    size,
  );
}

function crossSpectrum(a, b) {
  return a.map((_, at) =>
    at % 2 === 0 ? a[at] * b[at] + a[at + 1] * b[at + 1] : a[at] * b[at - 1] - a[at - 1] * b[at],
  );
}

const seenBy = ({ azimuthDeg }, phi, halfWidth) =>
  azimuthDeg === null || Math.abs(((phi - azimuthDeg + 900) % 360) - 180) <= halfWidth;

/** (theta, phi). Each delay, with cables and start times, picks the nearest step of its correlation. */
export function referenceMap(array, { rows, openedNs }, grid, upsample) {
  const { channels, sampling, wavefront, fieldOfViewDeg } = array;
  const size = nextPowerOfTwo(4 * sampling.count);
  const sum = new Float64Array(grid.thetaDeg.length * grid.phiDeg.length);
  for (const [a, b] of array.pairs.filter((pair) => pair.every((end) => rows[end]))) {
    const cross = crossSpectrum(normalisedSpectrum(rows[a], size), normalisedSpectrum(rows[b], size));
    const offset = (openedNs[a] - openedNs[b]) / sampling.stepNs;
    const byPhase = Array.from({ length: upsample }, (_, phase) =>
      realSamples(delayed(cross, -phase / upsample)),
    );
    grid.phiDeg.forEach((phi, column) => {
      if (![a, b].every((end) => seenBy(channels[end], phi, fieldOfViewDeg))) return;
      grid.thetaDeg.forEach((theta, row) => {
        const [atA, atB] = [a, b].map((end) => latenessNs(channels[end].positionM, [phi, theta], wavefront));
        const steps = Math.round(((atA - atB) / sampling.stepNs - offset) * upsample);
        const lag = Math.floor(steps / upsample);
        sum[row * grid.phiDeg.length + column] += byPhase[steps - lag * upsample][(lag + size) % size];
      });
    });
  }
  return sum;
}
