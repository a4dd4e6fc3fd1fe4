import type { CalibrationInput } from '@/api/calibration/methods';
import { type CalibrateOptions, tableOptions } from '@/api/calibration/options';
import type { Measurement } from '@/api/calibration/types';
import { eventOptions } from '@/api/events/selection-options';
import { flagOf } from '@/api/options';
import { isUrl } from '@/api/urls';
import { filterOptions } from '@/api/pointing/options';
import { ProblemError } from '@/api/problem';
import { counted } from '@/api/words';
import { isCalibration } from '@/datasets/calibration/kind';
import { canonicalPath } from '@/datasets/locations';
import { selectChannels, selectionFiles } from '@/datasets/selection';
import type { Context } from '../handler';
import { measureEvents, type MeasureOptions } from './measure-events';

/** Where a fit's timings come from: events, a table, or an earlier calibration. */
export interface Origin {
  /** Names the data in errors. */
  readonly subject: string;
  /** What the job reads. */
  readonly inputs: readonly string[];
  /** What the result records as its sources. A pulse's `input` counts in these. */
  readonly sources: readonly string[];
  measure(): Promise<Measurement>;
}

const SOURCES = ['sourceDirection', 'sourcePosition', 'sourceGeodetic', 'sources'];
const TIMING = ['minCorrelation', 'maxPairSeparation', ...Object.keys(filterOptions)];

/** An option that would do nothing is refused, so that nobody believes that it did. */
function refuseOptions(options: CalibrateOptions, names: readonly string[], why: string): void {
  const given = names.filter((name) => options[name as keyof CalibrateOptions] !== undefined);
  if (given.length > 0)
    throw new ProblemError('usage', `${given.map(flagOf).join(' and ')} cannot be used ${why}`);
}

async function fromTable(
  delays: string,
  options: CalibrateOptions,
  { pool, signal, warn }: Context,
): Promise<Origin> {
  refuseOptions(
    options,
    [...Object.keys(eventOptions), ...TIMING, 'sourceGeodetic'],
    'with --delays, which has no events. Leave sites out with --exclude-events.',
  );
  const { geometryFiles } = await import('@/datasets/geometry');
  const inputs = [
    delays,
    ...selectionFiles(options),
    ...(options.geometry === undefined ? [] : geometryFiles(options.geometry)),
  ];
  async function measure() {
    const { measurement, warnings } = await pool.run('calibration.table', { delays, options }, { signal });
    warnings.forEach(warn);
    return measurement;
  }
  return { subject: delays, inputs, sources: inputs, measure };
}

async function fromCalibration(
  path: string,
  options: CalibrateOptions,
  { pool, signal }: Context,
): Promise<Origin> {
  const fixed = [...Object.keys(eventOptions), ...Object.keys(tableOptions), ...SOURCES, ...TIMING];
  refuseOptions(
    options,
    fixed,
    `with ${path}, whose timings are already measured. Calibrate from the events again, or use --exclude-events.`,
  );
  async function measure(): Promise<Measurement> {
    const measurement = await pool.run('calibration.measurement', { path }, { signal });
    const isTable = measurement.pulses[0]?.input === -1;
    const method = measurement.timings.reference[0] === -1 ? 'refined' : 'plain';
    if (!isTable && options.method !== method) {
      throw new ProblemError(
        'usage',
        `${path} holds the timings of --method ${method}. Give that method, or calibrate from the events again.`,
      );
    }
    const wanted = new Set(selectChannels(path, measurement.channels, options));
    return { ...measurement, selected: measurement.selected.filter((channel) => wanted.has(channel)) };
  }
  const { openCalibration } = await import('@/datasets/calibration/read');
  return {
    subject: path,
    inputs: [path],
    sources: [...(await (await openCalibration(path)).sources()), path],
    measure,
  };
}

async function fromEvents(
  inputs: readonly CalibrationInput[],
  options: MeasureOptions,
  context: Context,
): Promise<Origin> {
  refuseOptions(
    options,
    Object.keys(tableOptions),
    'with events, which hold their own geometry and delays. Give either events, or --delays.',
  );
  const paths = inputs.map(({ path }) => path);
  const canonical = await Promise.all(paths.map(async (path) => (isUrl(path) ? path : canonicalPath(path))));
  const twice = paths.find((_, at) => canonical.indexOf(canonical[at]!) < at);
  if (twice)
    throw new ProblemError(
      'usage',
      `${twice} is given twice, which would count its events twice. Give it once.`,
    );
  const subject =
    paths.length > 1 ? `${paths[0]!} (with ${counted(paths.length - 1, 'more store')})` : paths[0]!;
  const read = [...paths, ...selectionFiles(options)];
  return {
    subject,
    inputs: read,
    sources: read,
    measure: () => measureEvents(subject, inputs, options, context),
  };
}

export async function originOf(
  inputs: readonly CalibrationInput[],
  options: MeasureOptions,
  context: Context,
): Promise<Origin> {
  const [first] = inputs;
  if (first) {
    const isRefit = inputs.length === 1 && (await isCalibration(first.path));
    return isRefit ? fromCalibration(first.path, options, context) : fromEvents(inputs, options, context);
  }
  if (options.delays !== undefined) return fromTable(options.delays, options, context);
  throw new ProblemError(
    'usage',
    'There is nothing to calibrate from. Name an events store, or give --delays, --sources and --geometry.',
  );
}
