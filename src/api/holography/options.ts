import { z } from 'zod';
import { option, type OptionValues } from '../options';
import { value, type ValueType } from '../values';

/** astrohack's options take the word `all` in place of a value. */
function orAll<T>(type: ValueType<T>): ValueType<T | 'all'> {
  const complain = ({ input }: { input: unknown }) =>
    `${type.schema.safeParse(input).error?.issues[0]?.message ?? 'must be a value'}, or "all"`;
  return {
    schema: z.union([z.literal('all'), type.schema], { error: complain }),
    control: 'text',
    placeholder: `${type.placeholder}|all`,
    read: (text) => (text.trim().toLowerCase() === 'all' ? 'all' : type.read(text)),
    write: (held) => (held === 'all' ? 'all' : type.write(held)),
  };
}

const names = value.list(value.text('NAME'));

/** How an antenna is judged to be mapping. */
const roleOptions = {
  references: option(names, {
    help: 'The reference antennas, whatever their pointing says: for VLA data from before 2023.',
    otherwise: 'all on the source',
  }),
  compat: option(value.choice(['astrohack']), {
    label: 'Compatibility',
    help: 'Reproduce the numbers of astrohack 0.9.1, faults included.',
    otherwise: 'the corrected rules',
  }),
};

export const pointingOptions = {
  exclude: option(names, { help: 'Antennas to leave out.' }),
  ...roleOptions,
};

export const dictionaryOptions = {
  ddi: option(orAll(value.list(value.integer({ min: 0 }))), {
    label: 'DDIs',
    default: 'all',
    help: 'Which rows of DATA_DESCRIPTION to use.',
  }),
  map: option(value.integer({ min: 0 }), {
    help: 'Use this map alone, renamed map_0, which astrohack needs of every antenna.',
    otherwise: 'all maps',
  }),
  baselineAverageDistance: option(orAll(value.number({ above: 0 })), {
    label: 'References within',
    default: 'all',
    unit: 'm',
    help: 'Use the references nearer than this.',
  }),
  baselineAverageNearest: option(orAll(value.integer({ min: 1 })), {
    label: 'Nearest references',
    default: 'all',
    help: 'Use this many of the nearest references.',
  }),
  excludeAntennas: option(names, {
    help: 'Antennas to use neither for mapping nor as references.',
    otherwise: 'none',
  }),
  ...roleOptions,
};

export const averagingOptions = {
  dataColumn: option(value.choice(['CORRECTED_DATA', 'DATA']), {
    default: 'CORRECTED_DATA',
    help: 'The column of visibilities.',
  }),
  timeSmoothingInterval: option(value.number({ min: 1e-3, max: 1e6 }), {
    label: 'Time smoothing',
    unit: 's',
    help: 'Average the integrations in bins of this length.',
    otherwise: 'none',
  }),
  pointingInterpolationMethod: option(value.choice(['linear', 'gaussian']), {
    label: 'Pointing interpolation',
    default: 'linear',
    help: 'Take the pointing over each integration evenly, or with Gaussian weights.',
  }),
  weightSpectrum: option(value.boolean(), {
    default: true,
    help: 'Weight each channel by WEIGHT_SPECTRUM where the MeasurementSet has it.',
  }),
};

export const pointNameOption = {
  pointName: option(value.path('read'), {
    label: 'Pointing file',
    help: 'A .point.zarr made from this MeasurementSet.',
    otherwise: 'read the POINTING table',
  }),
};

export const dictionaryFileOption = {
  hologObsDict: option(value.path('read'), {
    label: 'Observation dictionary',
    help: 'Your own dictionary: a JSON file, or a .holog.zarr whose dictionary to use again.',
    otherwise: 'generated',
  }),
};

export const parallelOption = {
  parallel: option(value.boolean(), {
    default: true,
    help: 'Use several threads. --no-parallel is the same as --workers 1.',
  }),
};

export const memoryOption = {
  maxMemory: option(value.number({ above: 0 }), {
    label: 'Memory limit',
    unit: 'MB',
    help: 'Use no more workers than fit in this much memory.',
    otherwise: 'the memory that is free',
  }),
};

export const beamOptions = {
  antenna: option(value.text('NAME'), { help: 'The mapping antenna.', otherwise: 'the first' }),
  ddi: option(value.integer({ min: 0 }), { label: 'DDI', help: 'The DDI.', otherwise: 'the first' }),
  map: option(value.integer({ min: 0 }), { help: 'The map.', otherwise: 'the first' }),
  pol: option(value.text('POL'), {
    help: 'One correlation, such as RL.',
    otherwise: 'the mean of the parallel hands',
  }),
  channel: option(value.integer({ min: 0 }), { help: 'One channel, counted from 0.', otherwise: 'all' }),
  removePlane: option(value.boolean(), {
    default: true,
    help: 'Subtract from the aperture phase the plane that a pointing error leaves.',
  }),
};

export type PointingOptions = OptionValues<typeof pointingOptions>;
export type DictionaryOptions = OptionValues<typeof dictionaryOptions>;
export type AveragingOptions = OptionValues<typeof averagingOptions>;
export type BeamOptions = OptionValues<typeof beamOptions>;
