import { expect, it } from 'vitest';
import { arrayOf, channelsAt, eventFrom, pointerFor } from './arrays';

const [SECTORS, RADIUS_M, EVENTS] = [24, 2, 150];
const RAD = Math.PI / 180;
const azimuthOf = (at) => (360 / SECTORS) * (at % SECTORS);
const positions = Array.from({ length: 3 * SECTORS }, (_, at) => [
  RADIUS_M * Math.cos(azimuthOf(at) * RAD),
  RADIUS_M * Math.sin(azimuthOf(at) * RAD),
  1.5 * Math.floor(at / SECTORS),
]);
const ring = arrayOf(channelsAt(positions, (at) => ({ azimuthDeg: azimuthOf(at) })));

it.each([25, 100])('states a true error in azimuth for beams %d° wide, which it was not told', (widthDeg) => {
  const point = pointerFor(ring, { phiRange: [150, 230], thetaRange: [70, 120] });
  const pulls = Array.from({ length: EVENTS }, (_, seed) => {
    const phiDeg = 180 + seed / 10;
    const amplitude = (at) => 6 * 2 ** (-2 * ((azimuthOf(at) - phiDeg) / widthDeg) ** 2);
    const { phi, phiError } = point(eventFrom(ring, [phiDeg, 95], { seed, amplitude }));
    return (phi - phiDeg) / phiError;
  });
  const rms = Math.hypot(...pulls) / Math.sqrt(EVENTS);
  expect(rms).toBeGreaterThan(0.8);
  expect(rms).toBeLessThan(1.3);
});
