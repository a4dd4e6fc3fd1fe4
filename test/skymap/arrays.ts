// Small arrays, and events made in the time domain with none of the product's code.
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { z } from 'zod';
import { optionShape } from '@/api/options';
import { pointingOptions } from '@/api/pointing/options';
import { antennaPairs } from '@/science/geometry/pairs';
import { Pointer } from '@/science/skymap/pointer';

const RAD = Math.PI / 180;

export function channelsAt(positions, more = () => ({})) {
  return positions.map((positionM, at) => ({
    label: `c${at}`,
    antenna: `c${at}`,
    pol: null,
    positionM,
    delayNs: 0,
    azimuthDeg: null,
    elevationDeg: null,
    sector: null,
    ring: null,
    subarray: null,
    ...more(at),
  }));
}

export const SCATTERED = [
  [0, 0, 0],
  [3.1, 0.4, 1],
  [-1, 2.7, -0.5],
  [0.5, -2.2, 2.4],
  [-2.6, -1, 0.7],
  [1.7, 2, -1.9],
  [0.2, 0.9, 3],
  [-1.4, -2.5, -2],
];

export function arrayOf(
  channels,
  { count = 512, stepNs = 1 / 3, refractiveIndex = 1, distanceM = null, fieldOfViewDeg = 50 } = {},
) {
  const wavefront = { refractiveIndex, originM: [0, 0, 0], distanceM };
  return {
    channels,
    pairs: antennaPairs(channels, 60),
    sampling: { count, firstNs: 0, stepNs },
    wavefront,
    fieldOfViewDeg,
  };
}

export function gaussians(seed) {
  const generator = xoroshiro128plus(Math.imul(seed + 1, 0x9e3779b1));
  const uniform = () => ((generator.next() >>> 0) + 0.5) / 2 ** 32;
  for (let turn = 0; turn < 20; turn++) uniform();
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** A burst at 700 MHz, a nanosecond or two long, whose envelope peaks at 1. */
export const burst = (ns) => Math.exp(-((ns / 0.9) ** 2)) * Math.sin(2 * Math.PI * 0.7 * ns);

/** When a pulse from phi, theta reaches a point, less when it reaches the origin. */
export function latenessNs([x, y, z], [phi, theta], { refractiveIndex, distanceM }) {
  const u = [
    Math.sin(theta * RAD) * Math.cos(phi * RAD),
    Math.sin(theta * RAD) * Math.sin(phi * RAD),
    Math.cos(theta * RAD),
  ];
  const pathM = distanceM
    ? Math.hypot(distanceM * u[0] - x, distanceM * u[1] - y, distanceM * u[2] - z) - distanceM
    : -(x * u[0] + y * u[1] + z * u[2]);
  return (pathM * refractiveIndex) / 0.299792458;
}

/** The burst passes the origin at 80 ns, in white noise of rms `noise`. `extra(channel, ns)` is added. */
export function eventFrom(
  array,
  direction,
  { amplitude = 10, noise = 1, seed = 1, startNs = [], extra = () => 0 } = {},
) {
  const { count, stepNs } = array.sampling;
  const normal = gaussians(seed);
  const starts = Float64Array.from(array.channels, (_, at) => startNs[at] ?? 0);
  const samples = new Float32Array(array.channels.length * count);
  array.channels.forEach(({ positionM, delayNs }, channel) => {
    const arrivalNs = 80 + latenessNs(positionM, direction, array.wavefront) + delayNs;
    const height = typeof amplitude === 'function' ? amplitude(channel) : amplitude;
    for (let at = 0; at < count; at++) {
      const ns = starts[channel] + at * stepNs;
      samples[channel * count + at] = height * burst(ns - arrivalNs) + noise * normal() + extra(channel, ns);
    }
  });
  return { samples, startNs: starts };
}

export const rowOf = ({ samples }, { sampling: { count } }, channel) =>
  samples.subarray(channel * count, (channel + 1) * count);

/** Gives `point(event)`, whose result also has the pointer and the analysis, for drawing. */
export function pointerFor(array, options = {}) {
  const pointer = new Pointer(array, z.object(optionShape(pointingOptions)).parse(options), 'run.zarr');
  return (event) => {
    const [analysis] = pointer.analyse([event], [...array.channels.keys()], false);
    return { ...analysis.pointing, draw: (view) => pointer.map(analysis, view) };
  };
}
