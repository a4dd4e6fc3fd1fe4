import type { Response } from '@/api/events/response';
import { ProblemError } from '@/api/problem';
import { type Column, type ColumnSpecs, labelKey, readTable, type Table } from '@/formats/table';
import { RAD_PER_DEG } from '@/science/geometry/vectors';

const FEWEST_ROWS = 4;
const MOST_ROWS = 2 ** 18;
/** Times that were rounded for printing are uneven by this share of a step. */
const UNEVENNESS = 0.1;

const COLUMNS = {
  pol: { names: ['pol', 'polarisation', 'polarization'] },
  time: { names: ['time', 't'], unit: 'ns' },
  frequency: { names: ['frequency', 'freq', 'f'], unit: 'MHz' },
  phase: { names: ['phase'], unit: 'deg' },
  groupDelay: { names: ['group delay', 'delay'], unit: 'ns' },
  real: { names: ['real', 're'] },
  imaginary: { names: ['imaginary', 'imag', 'im'] },
  amplitude: {
    names: ['amplitude', 'response', 'impulse', 'voltage', 'volts', 'value', 'gain', 'magnitude'],
  },
} as const satisfies ColumnSpecs<string>;
type ResponseTable = Table<keyof typeof COLUMNS>;

const pick = (column: Column, rows: readonly number[]) => {
  const numbers = column.numbers();
  return Float64Array.from(rows, (row) => numbers[row]!);
};

function impulseIn(table: ResponseTable, rows: readonly number[]): Response {
  const timesNs = pick(table.get('time'), rows);
  const stepNs = (timesNs.at(-1)! - timesNs[0]!) / (rows.length - 1);
  const uneven = timesNs.findIndex(
    (time, at) => !(Math.abs(time - timesNs[0]! - at * stepNs) < UNEVENNESS * stepNs),
  );
  if (uneven >= 0)
    throw table.get('time').problem(rows[uneven]!, 'times must rise evenly. Resample the response.');
  if (stepNs < 1e-5)
    throw table.get('time').problem(rows[1]!, 'these are not nanoseconds. Title the column "time_s".');
  const samples = pick(table.get('amplitude'), rows);
  if (samples.some((sample) => sample !== samples[0])) return { kind: 'impulse', samples, stepNs };
  throw table.get('amplitude').problem(rows[0]!, 'the response never changes. Check the column.');
}

function phaseFromDelays(frequencyMhz: Float64Array, delaysNs: Float64Array): Float64Array {
  const phaseRad = new Float64Array(delaysNs.length);
  for (let at = 1; at < phaseRad.length; at++) {
    const widthGhz = (frequencyMhz[at]! - frequencyMhz[at - 1]!) / 1000;
    phaseRad[at] = phaseRad[at - 1]! - Math.PI * (delaysNs[at]! + delaysNs[at - 1]!) * widthGhz;
  }
  return phaseRad;
}

function gainIn(table: ResponseTable, rows: readonly number[]): Float64Array | null {
  const column = table.find('amplitude');
  if (!column) return null;
  const gain = pick(column, rows);
  const isDecibels = /db/i.test(column.title.text) || gain.some((level) => level < 0);
  return isDecibels ? gain.map((decibels) => 10 ** (decibels / 20)) : gain;
}

function spectrumIn(table: ResponseTable, rows: readonly number[]): Response {
  const frequencyMhz = pick(table.get('frequency'), rows);
  const fallen = frequencyMhz.findIndex((mhz, at) => at > 0 && mhz <= frequencyMhz[at - 1]!);
  if (fallen >= 0)
    throw table.get('frequency').problem(rows[fallen]!, 'frequencies must rise. Sort the table.');
  const topMhz = frequencyMhz.at(-1)!;
  if (!table.get('frequency').statedUnit && (topMhz < 10 || topMhz > 1e5)) {
    throw table
      .get('frequency')
      .problem(rows.at(-1)!, 'these do not look like MHz. Give the unit, as in "frequency_GHz".');
  }
  const common = { kind: 'spectrum', frequencyMhz } as const;
  if (table.find('real')) {
    const [real, imaginary] = [pick(table.get('real'), rows), pick(table.get('imaginary'), rows)];
    const phaseRad = real.map((part, at) => Math.atan2(imaginary[at]!, part));
    return {
      ...common,
      phaseRad,
      isWrapped: true,
      gain: real.map((part, at) => Math.hypot(part, imaginary[at]!)),
    };
  }
  const gain = gainIn(table, rows);
  if (table.find('groupDelay') && !table.find('phase')) {
    const phaseRad = phaseFromDelays(frequencyMhz, pick(table.get('groupDelay'), rows));
    return { ...common, phaseRad, isWrapped: false, gain };
  }
  const phase = table.get('phase');
  if (!phase.statedUnit)
    throw phase.problem(rows[0]!, 'the unit is not given. Title it "phase_deg" or "phase_rad".');
  const phaseDeg = pick(phase, rows);
  const isWrapped = phaseDeg.every((degrees) => Math.abs(degrees) <= 360);
  return { ...common, phaseRad: phaseDeg.map((degrees) => degrees * RAD_PER_DEG), isWrapped, gain };
}

function responseIn(table: ResponseTable, rows: readonly number[]): Response {
  if (rows.length < FEWEST_ROWS || rows.length > MOST_ROWS) {
    throw new ProblemError(
      'invalid',
      `${table.name} gives a response in ${rows.length} rows. Resample it to between ${FEWEST_ROWS} and ${MOST_ROWS}.`,
    );
  }
  if (!table.find('frequency')) return impulseIn(table, rows);
  const response = spectrumIn(table, rows);
  if (
    response.kind === 'spectrum' &&
    response.gain?.every((level, at, all) => level * (all[at - 1] ?? 0) === 0)
  ) {
    throw new ProblemError('invalid', `${table.name} has a gain of zero throughout. Check its columns.`);
  }
  return response;
}

/** The responses of a table by the `labelKey` of their polarisation. One that serves all is under ''. */
export async function readResponses(path: string): Promise<Map<string, Response>> {
  const table = await readTable(path, COLUMNS, { withoutHeader: [['time', 'amplitude']] });
  const pols = table.find('pol')?.texts().map(labelKey) ?? table.rows.map(() => '');
  const rowsOf = (pol: string) => pols.flatMap((ofRow, row) => (ofRow === pol ? [row] : []));
  return new Map([...new Set(pols)].map((pol) => [pol, responseIn(table, rowsOf(pol))]));
}

/** What serves a polarisation, out of `readResponses` or what was made from it. */
export function responseFor<T>(path: string, responses: ReadonlyMap<string, T>, pol: string | null): T {
  const response = responses.get(labelKey(pol ?? '')) ?? responses.get('');
  if (response !== undefined) return response;
  throw new ProblemError(
    'invalid',
    `${path} has no response for the polarisation ${pol ?? '(none)'}. Add its rows, or remove the column "pol".`,
  );
}
