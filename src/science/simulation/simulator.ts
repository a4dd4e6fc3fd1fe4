import type { Channel, Direction, Instrument } from '@/api/events/types';
import type { SimulationOptions } from '@/api/simulation/options';
import { arrivalNs } from '../geometry/delays';
import { apparentDirection, RAD_PER_DEG, separationDeg } from '../geometry/vectors';
import { createRows, inverseTransformRows } from '../signal/fast-fourier';
import { delayed } from '../signal/fourier';
import { simulatedSpectra } from './pulses';
import { randomStream } from './random';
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
  const { size, pulse, noiseLevels } = simulatedSpectra(sampling, options);
  const rows = createRows(channels.length, size);

  return (index) => {
    const random = randomStream(options.seed, index);
    const scene = drawScene(index, stated, options, random);
    const arrivals = arrivalSamples(scene);
    rows.re.fill(0);
    rows.im.fill(0);
    channels.forEach((channel, row) => {
      const isRecorded = arrivals[row]! >= 0 && arrivals[row]! < sampling.count;
      const gain = beamGain(channel, apparentDirection(scene.source, channel.positionM), options.beamWidth);
      const amplitude = isRecorded ? options.snr * gain * polarisationShare(channel, options.polAngle) : 0;
      const spectrum = delayed(pulse, arrivals[row]!);
      // The real part of the inverse of the positive frequencies, doubled, is the waveform.
      for (let bin = 1; bin < size / 2; bin++) {
        const level = noiseLevels[bin]!;
        if (level === 0) continue;
        rows.re[row * size + bin] = (2 / size) * (amplitude * spectrum[2 * bin]! + level * random.normal());
        rows.im[row * size + bin] =
          (2 / size) * (amplitude * spectrum[2 * bin + 1]! + level * random.normal());
      }
    });
    inverseTransformRows(rows);

    const samples = new Float32Array(channels.length * sampling.count);
    channels.forEach((channel, at) => {
      if (options.deadChannels?.includes(channel.label)) return;
      const row = samples.subarray(at * sampling.count, (at + 1) * sampling.count);
      row.set(rows.re.subarray(at * size, at * size + sampling.count));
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

/** The amplitude gain of a Gaussian beam. A channel without a boresight hears all directions alike. */
export function beamGain(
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
