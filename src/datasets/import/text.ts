import { basename } from 'node:path';
import { ProblemError } from '@/api/problem';
import { type Column, type ColumnSpecs, readSheet, Table } from '@/formats/table';
import { isMissing, isNumeral } from '@/formats/table/numerals';
import { EVENT_COLUMN, RUN_COLUMN } from '../selection/columns';
import {
  BARE_HEADER,
  type Reading,
  type RecordedEvent,
  type Recording,
  type Surroundings,
} from './recording';
import { firstUneven, isCounting, nsPerUnitOf, samplingOfRate, samplingOfTimes } from './time-axis';

export const TEXT_COLUMNS = {
  run: RUN_COLUMN,
  event: EVENT_COLUMN,
  time: { names: ['time', 't', 'times', 'sample time'], unit: 'ns' },
  sample: { names: ['sample', 'sample index', 'index', 'bin'] },
} as const satisfies ColumnSpecs<string>;

type TextTable = Table<keyof typeof TEXT_COLUMNS>;

const FEWEST_SAMPLES = 8;

/** The rows of each event: all of them, or each stretch that shares a run and an event number. */
function stretchesOf(table: TextTable, around: Surroundings) {
  const [runs, events] = [table.find('run')?.integers(), table.find('event')?.integers()];
  const starts = [...table.rows.keys()].filter(
    (row) => row === 0 || runs?.[row] !== runs?.[row - 1] || events?.[row] !== events?.[row - 1],
  );
  return starts.map((from, at) => ({
    from,
    to: starts[at + 1] ?? table.rows.length,
    header: {
      ...BARE_HEADER,
      run: runs?.[from] ?? null,
      event: events?.[from] ?? around.nextEventNumber(table.name),
    },
  }));
}

function timeColumnOf(table: TextTable): Column | undefined {
  if (table.layout.header) return table.find('time');
  const first = table.at(0, 'ns');
  return firstUneven(first.numbers()) < 0 ? first : undefined;
}

const isRemark = (column: Column) => !column.texts().some(isNumeral) && !column.texts().every(isMissing);

/** numpy.savetxt of a (channel, sample) array: no header, and far more columns than rows. */
function openRows(table: TextTable, around: Surroundings): Recording {
  const columns = table.layout.titles.map((_, at) => table.at(at).numbers({ optional: true }));
  const waveforms = table.rows.map((_, row) => columns.map((column) => column[row]!));
  const event = { header: { ...BARE_HEADER, event: around.nextEventNumber(table.name) }, waveforms };
  around.warn('Text files with no header and more columns than rows were read as one channel to a row.');
  return {
    name: table.name,
    format: 'text',
    channels: { count: waveforms.length },
    sampling: samplingOfRate(table.name, table.width, around),
    samples: { dtype: 'float32', unit: null },
    read: (wanted) => [{ event: wanted(event.header) ? event : null, fraction: 1 }],
  };
}

/** A column per channel and a row per sample, as in ANITA's public archive. */
export async function openText(path: string, around: Surroundings): Promise<Recording> {
  const table = new Table(await readSheet(path), TEXT_COLUMNS).checked();
  if (!table.layout.header && table.width > table.rows.length) return openRows(table, around);
  const time = timeColumnOf(table);
  // A first column without a title is the row index that pandas writes.
  const found = table
    .unused()
    .filter(({ index, title }) => index !== time?.index && (title.text || !table.layout.header))
    .filter((column) => !isRemark(column));
  const unit = found
    .map(({ title }) => title.unit)
    .find((named) => named && /V$/.test(named) && found.every(({ title }) => title.unit === named));
  const values = found.map((column) => column.numbers({ optional: true }));
  const stretches = stretchesOf(table, around);
  const count = stretches[0]!.to;
  if (count < FEWEST_SAMPLES || found.length === 0) {
    throw new ProblemError(
      'invalid',
      `${path} holds no waveforms. Give a column for each channel and a row for each sample.`,
    );
  }
  const first = time?.numbers();
  const times = first && !table.layout.header && isCounting(first) ? undefined : first;
  const nsPerUnit = (step: number) => (time?.statedUnit ? 1 : nsPerUnitOf(path, step, around));
  const samplings = stretches.map(({ from, to }) => {
    if (!time || !times) return samplingOfRate(path, to - from, around);
    const uneven = around.options.sampleRate ? -1 : firstUneven(times.subarray(from, to));
    if (uneven >= 0)
      throw time.problem(
        from + uneven,
        'the times do not rise evenly. Resample the waveforms, or give --sample-rate.',
      );
    return samplingOfTimes(times.subarray(from, to), nsPerUnit);
  });
  const eventAt = (at: number): RecordedEvent => ({
    header: stretches[at]!.header,
    waveforms: values.map((samples) => samples.subarray(stretches[at]!.from, stretches[at]!.to)),
    startNs: values.map(() => samplings[at]!.firstNs - samplings[0]!.firstNs),
    stepNs: values.map(() => samplings[at]!.stepNs),
  });
  const names = found.map(({ title }) =>
    unit
      ? title.text.replace(/[\s_]*[([]?[mµμu]?V[)\]]?$/i, (end) => (/^V$/i.test(end) ? end : ''))
      : title.text,
  );
  return {
    name: path,
    format: 'text',
    channels: table.layout.header ? { count: found.length, names } : { count: found.length },
    sampling: samplings[0]!,
    samples: { dtype: 'float32', unit: unit ?? (basename(path).endsWith('.waveform') ? 'mV' : null) },
    *read(wanted): Generator<Reading> {
      for (const [at, { header }] of stretches.entries()) {
        yield { event: wanted(header) ? eventAt(at) : null, fraction: (at + 1) / stretches.length };
      }
    },
  };
}
