import type { Channel, Direction, Instrument } from '@/api/events/types';
import type { SimulationOptions } from '@/api/simulation/options';
import { arrivalNs } from '../geometry/delays';
import { apparentDirection, RAD_PER_DEG, separationDeg } from '../geometry/vectors';
import { delayed, nextPowerOfTwo, realSamples } from '../signal/fourier';
import { bandResponse, pulseSpectrum } from './pulses';
import { type Random, randomStream } from './random';
import { drawScene, type Scene, trueChannels } from './scene';

export interface SimulatedEvent extends Scene {
  /** (channel, sample), in units of the noise rms. */
  readonly samples: Float32Array;
}

/** Makes the events of one simulated run, in any order. */
export function createSimulator(
  { channels: stated, sampling }: Instrument,
  options: SimulationOptions,
): (index: number) => SimulatedEvent {
  const channels = trueChannels(stated, options);
  const size = nextPowerOfTwo(sampling.count);
  const [lowMhz, highMhz] = options.band;
  const binMhz = 1000 / (size * sampling.stepNs);
  const acrossBand = Float64Array.from(
    { length: size / 2 + 1 },
    (_, bin) => (bin * binMhz - lowMhz) / (highMhz - lowMhz),
  );
  const pulse = pulseSpectrum(options.pulse, acrossBand);
  const noiseLevels = unitNoiseLevels(acrossBand);

  return (index) => {
    const random = randomStream(options.seed, index);
    const scene = drawScene(index, stated, options, random);
    const arrivals = arrivalSamples(scene);
    const samples = new Float32Array(channels.length * sampling.count);
    channels.forEach((channel, at) => {
      const isRecorded = arrivals[at]! >= 0 && arrivals[at]! < sampling.count;
      const gain = beamGain(channel, apparentDirection(scene.source, channel.positionM), options.beamWidth);
      const amplitude = isRecorded ? options.snr * gain * polarisationShare(channel, options.polAngle) : 0;
      const spectrum = withNoise(delayed(pulse, arrivals[at]!), amplitude, noiseLevels, random);
      if (options.deadChannels?.includes(channel.label)) return;
      const row = samples.subarray(at * sampling.count, (at + 1) * sampling.count);
      row.set(realSamples(spectrum).subarray(0, sampling.count));
      if (options.carrier > 0) addCarrier(row, channel, scene.carrier);
    });
    return { ...scene, samples };
  };

  function arrivalSamples({ source, arrivalShare }: Scene): number[] {
    const timesNs = channels.map(
      ({ positionM, delayNs }) => arrivalNs(positionM, source, options.refractiveIndex) + delayNs,
    );
    const medianNs = [...timesNs].sort((a, b) => a - b)[timesNs.length >> 1]!;
    return timesNs.map((timeNs) => arrivalShare * sampling.count + (timeNs - medianNs) / sampling.stepNs);
  }

  function addCarrier(
    row: Float32Array,
    channel: Channel,
    { direction, frequencyMhz, phaseRad }: Scene['carrier'],
  ): void {
    const amplitude = options.carrier * beamGain(channel, direction, options.beamWidth);
    const lateNs =
      arrivalNs(channel.positionM, { kind: 'direction', direction }, options.refractiveIndex) +
      channel.delayNs;
    const radPerNs = (2 * Math.PI * frequencyMhz) / 1000;
    for (let at = 0; at < row.length; at++) {
      row[at]! += amplitude * Math.cos(radPerNs * (at * sampling.stepNs - lateNs) + phaseRad);
    }
  }
}

/** The standard deviation of each part of each bin that gives noise of rms 1. */
function unitNoiseLevels(acrossBand: Float64Array): Float64Array {
  const response = acrossBand.map(bandResponse);
  const size = 2 * (response.length - 1);
  const power = response.reduce((sum, level) => sum + level * level, 0);
  return response.map((level) => (level * size) / (2 * Math.sqrt(power)));
}

function withNoise(
  pulse: Float64Array,
  amplitude: number,
  levels: Float64Array,
  random: Random,
): Float64Array {
  for (let at = 0; at < pulse.length; at++) {
    const level = levels[at >> 1]!;
    pulse[at] = amplitude * pulse[at]! + (level > 0 ? level * random.normal() : 0);
  }
  return pulse;
}

/** The amplitude gain of a Gaussian beam. A channel without a boresight hears all directions alike. */
function beamGain(
  { azimuthDeg, elevationDeg }: Channel,
  source: Direction,
  halfPowerWidthDeg: number,
): number {
  if (azimuthDeg === null) return 1;
  const offDeg = separationDeg(source, { phiDeg: azimuthDeg, thetaDeg: 90 - (elevationDeg ?? 0) });
  return 2 ** (-2 * (offDeg / halfPowerWidthDeg) ** 2);
}

function polarisationShare({ pol }: Channel, angleDeg: number | undefined): number {
  if (angleDeg === undefined || pol === null) return 1;
  return (pol.toUpperCase() === 'H' ? Math.cos : Math.sin)(angleDeg * RAD_PER_DEG);
}
