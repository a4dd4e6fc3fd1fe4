import type { PolarisedSum, SumReport } from '@/api/events/coherent-sum';
import { coherentSumOptions } from '@/api/events/methods';
import { formatEventId } from '@/api/events/selection-options';
import { defineCommand } from '../command';
import { type Column, fixed, formatFacts, formatTable } from '../output';

const level = (value: number | null) => value?.toPrecision(4) ?? '-';

function columnsIn(unit: string): Column<PolarisedSum>[] {
  return [
    { title: 'pol', align: 'left', cell: ({ pol }) => pol ?? '-' },
    { title: 'channels', cell: ({ channels }) => String(channels.length) },
    { title: 'SNR', cell: ({ snr }) => fixed(snr, 1) },
    { title: 'peak at (ns)', cell: ({ peakTimeNs }) => fixed(peakTimeNs, 2) },
    { title: `envelope${unit}`, cell: ({ peakEnvelope }) => level(peakEnvelope) },
    { title: `noise rms${unit}`, cell: ({ noiseRms }) => level(noiseRms) },
  ];
}

function inWords(report: SumReport): string {
  const { phi, theta, ground, sun, stokes, sums, unit } = report;
  const point = ground?.ellipsoid;
  const facts = formatFacts({
    event: formatEventId(report),
    time: report.time,
    direction: phi === null ? 'none' : `phi ${fixed(phi, 2)}°, theta ${fixed(theta, 2)}°`,
    overTheGround: ground && `bearing ${fixed(ground.bearing, 2)}°, elevation ${fixed(ground.elevation, 2)}°`,
    ellipsoid: point
      ? `latitude ${fixed(point.latitude, 4)}°, longitude ${fixed(point.longitude, 4)}°, ${fixed(point.distance / 1000, 1)} km away`
      : ground && 'not met',
    sun: sun && `phi ${fixed(sun.phi, 2)}°, theta ${fixed(sun.theta, 2)}°`,
    stokes:
      stokes && `I ${level(stokes.i)}, Q ${level(stokes.q)}, U ${level(stokes.u)}, V ${level(stokes.v)}`,
    polarisation:
      stokes &&
      (stokes.angle === null
        ? 'not linear'
        : `${fixed(stokes.angle, 1)}° ± ${fixed(stokes.angleError, 1)}° from H towards V`),
  });
  return sums.length === 0
    ? facts
    : `${facts}\n\n${formatTable(sums, columnsIn(unit === null ? '' : ` (${unit})`))}`;
}

export const command = defineCommand({
  name: 'coherent-sum',
  usage: '<events>',
  summary: 'Sum an event towards a direction: its pulse, SNR, polarisation and place on the ground.',
  options: coherentSumOptions,
  async run({ args, options, call, print }) {
    const report = await call('events.coherentSum', { path: args[0]!, ...options });
    print(report, () => inWords(report));
  },
});
