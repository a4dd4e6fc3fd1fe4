import { type ChannelQuality, findingsOf, qualityOptions, type QualityReport } from '@/api/import/quality';
import { option, workerOptions } from '@/api/options';
import { value } from '@/api/values';
import { defineCommand } from '../command';
import { fixed, formatTable } from '../output';

function forPeople({
  channels,
  unit,
  events,
  damagedEvents,
  sourceEvents,
  pulserEvents,
  doubt,
}: QualityReport): string {
  const table = formatTable<ChannelQuality>(channels, [
    { title: 'channel', cell: ({ channel }) => channel, align: 'left' },
    { title: unit ? `rms/${unit}` : 'rms', cell: ({ rms }) => rms?.toPrecision(4) ?? '-' },
    { title: 'saturated/%', cell: ({ saturatedShare }) => fixed(100 * saturatedShare, 0) },
    { title: 'pulses', cell: ({ pulses }) => String(pulses) },
    { title: 'offset/ns', cell: ({ offsetNs }) => fixed(offsetNs, 2) },
    { title: 'findings', cell: (channel) => findingsOf(channel).join(', '), align: 'left' },
  ]);
  const flagged = channels.filter((channel) => findingsOf(channel).length > 0).length;
  const checked = channels.filter(({ wiring }) => wiring !== 'unchecked').length;
  const lines = [
    `${flagged} of ${channels.length} channels have findings in ${events} events.`,
    damagedEvents > 0 && `${damagedEvents} more events are damaged.`,
    sourceEvents > 0
      ? `The wiring of ${checked} channels was checked, on ${pulserEvents} pulses from a known source.`
      : 'Swapped and inverted channels were not looked for: that needs a known source, such as --source-position.',
    doubt,
  ];
  return [table, '', ...lines.filter(Boolean)].join('\n');
}

export const command = defineCommand({
  name: 'quality',
  usage: '<events>',
  summary: 'Find dead, saturated, swapped and inverted channels, with the rms and spectrum of each.',
  options: {
    ...qualityOptions,
    spectra: option(value.boolean(), {
      default: false,
      help: "Add each channel's mean spectrum to the JSON.",
    }),
    ...workerOptions,
  },
  async run({ args, options: { spectra: withSpectra, ...options }, call, print }) {
    const report = await call('import.quality', { ...options, path: args[0]! });
    const { stepMhz, count, power } = report.spectra;
    const spectra = withSpectra
      ? { stepMhz, power: report.channels.map((_, at) => power.subarray(at * count, (at + 1) * count)) }
      : undefined;
    print({ ...report, geometry: undefined, spectra }, () => forPeople(report));
  },
});
