import { timingsOf } from '@/api/calibration/timings';
import type { Pulse, TimingRow, Timings } from '@/api/calibration/types';
import type { Channel, KnownSource } from '@/api/events/types';
import { listed } from '@/api/words';
import { type Column, type ColumnSpecs, labelKey, readTable, type Table } from '@/formats/table';
import { SITE_COLUMN } from './site-table';

const end = (letter: string, number: number) => ({
  names: ['ant', 'antenna', 'channel', 'ch']
    .flatMap((noun) => [`${noun} ${letter}`, `${noun} ${number}`])
    .concat(letter),
  required: true,
});

const COLUMNS = {
  site: SITE_COLUMN,
  a: end('a', 1),
  b: end('b', 2),
  pol: { names: ['pol', 'polarisation', 'polarization'] },
  delay: { names: ['delay', 'measured', 'measured delay', 'time delay', 'dt'], unit: 'ns', required: true },
  sigma: { names: ['sigma', 'error', 'delay error', 'delay sigma', 'uncertainty', 'err', 'std'], unit: 'ns' },
} as const satisfies ColumnSpecs<string>;
type DelayTable = Table<keyof typeof COLUMNS>;

/** The channel that each cell names: by its own label, or by its antenna and the row's polarisation. */
function channelsIn(
  column: Column,
  channels: readonly Channel[],
  polOf: (row: number) => string | undefined,
): number[] {
  const byLabel = new Map(channels.map(({ label }, at) => [labelKey(label), at]));
  return column.labels().map((label, row) => {
    const exact = byLabel.get(labelKey(label));
    if (exact !== undefined) return exact;
    const ofAntenna = [...channels.keys()].filter(
      (at) => labelKey(channels[at]!.antenna) === labelKey(label),
    );
    const pol = polOf(row);
    const found = pol
      ? ofAntenna.filter((at) => labelKey(channels[at]!.pol ?? pol) === labelKey(pol))
      : ofAntenna;
    if (found.length === 1) return found[0]!;
    if (found.length > 1)
      throw column.problem(
        row,
        `antenna "${label}" has several channels. Add a column "pol", or give --pol.`,
      );
    const names = listed(channels.map((channel) => channel.label));
    throw column.problem(row, `the geometry has no antenna "${label}". Its channels are ${names}.`);
  });
}

function sigmasIn(table: DelayTable): Float64Array | undefined {
  const column = table.find('sigma');
  if (!column?.texts().some(Boolean)) return undefined;
  const sigmas = column.numbers();
  const bad = sigmas.findIndex((sigma) => !(sigma > 0));
  if (bad >= 0) throw column.problem(bad, 'a sigma must be above 0. Correct the cell, or remove the row.');
  return sigmas;
}

function rowsIn(table: DelayTable, channels: readonly Channel[], pol: string | undefined): TimingRow[] {
  const pols = table.find('pol')?.labels();
  const [a, b] = (['a', 'b'] as const).map((key) =>
    channelsIn(table.get(key), channels, (row) => pols?.[row] ?? pol),
  );
  const sigmas = sigmasIn(table);
  return Array.from(table.get('delay').numbers(), (ns, row) => {
    const [channel, reference] = [a![row]!, b![row]!];
    if (channel === reference)
      throw table
        .get('b')
        .problem(row, 'an antenna is paired with itself. Correct the cell, or remove the row.');
    if (channels[channel]!.pol !== channels[reference]!.pol) {
      throw table
        .get('b')
        .problem(row, 'the two channels differ in polarisation, and those are fitted apart. Remove the row.');
    }
    return { channel, reference, ns, sigmaNs: sigmas?.[row] ?? NaN, correlation: NaN, periodNs: NaN };
  });
}

/** Titles of columns that would change the result, had they been understood. */
const CONSEQUENTIAL = /sig|err|unc|std|weight|var/i;

/**
 * Reads delays that were measured elsewhere: arrival at a less arrival at b, cables included.
 * `sources` gives the place of each site, or else one source for all.
 */
export async function readDelayTable(
  path: string,
  channels: readonly Channel[],
  sources: ReadonlyMap<string, KnownSource> | KnownSource,
  pol: string | undefined,
): Promise<{ pulses: Pulse[]; timings: Timings; warnings: string[] }> {
  const table = await readTable(path, COLUMNS, {
    withoutHeader: [
      ['site', 'a', 'b', 'delay', 'sigma'],
      ['site', 'a', 'b', 'delay'],
    ],
  });
  const labels = ('kind' in sources ? table.find('site') : table.get('site'))?.labels();
  const sites = new Map<string, { pulse: Pulse; rows: TimingRow[] }>();
  rowsIn(table, channels, pol).forEach((timing, row) => {
    const label = labels?.[row] ?? 'source';
    const source = 'kind' in sources ? sources : sources.get(labelKey(label));
    if (!source)
      throw table
        .get('site')
        .problem(row, `the table of sources has no site "${label}". Add it there, or remove the row.`);
    if (!sites.has(labelKey(label)))
      sites.set(labelKey(label), {
        pulse: { label, input: -1, index: -1, source, isDamaged: false },
        rows: [],
      });
    sites.get(labelKey(label))!.rows.push(timing);
  });
  const unread = table.find('sigma')
    ? []
    : table.unused().filter(({ title }) => CONSEQUENTIAL.test(title.text));
  return {
    pulses: [...sites.values()].map(({ pulse }) => pulse),
    timings: timingsOf([...sites.values()].map(({ rows }) => rows)),
    warnings: unread.map(
      ({ title }) =>
        `${path}: the column "${title.text}" is not used, so all delays weigh the same. If it holds their errors, call it sigma_ns.`,
    ),
  };
}
