import { z } from 'zod';
import { channelOptions, eventOptions, sourceOptions } from '../events/selection-options';
import { geometryOptions } from '../import/geometry';
import { option, outputOptions, type OptionValues, workerOptions } from '../options';
import { filterOptions, pairOptions, wavefrontOptions } from '../pointing/options';
import { readNumber, value, type ValueType } from '../values';
import { AXES, type Axis } from './types';

const NOT_A_PRIOR = 'must be a length in metres, above 0, or "none"';

const priorValue: ValueType<number | 'none'> = {
  schema: z.union([z.number().positive(NOT_A_PRIOR), z.literal('none')], NOT_A_PRIOR),
  control: 'text',
  placeholder: 'METRES|none',
  read: (text) => (text.trim().toLowerCase() === 'none' ? 'none' : readNumber(text)),
  write: String,
};

const fitValue = value.list(value.choice(['position', ...AXES]));

/** What can be changed without measuring again. */
export const fitOptions = {
  fit: option(
    { ...fitValue, schema: fitValue.schema.refine(({ length }) => length > 0, 'must name something') },
    {
      help: 'What to fit. position is rho, phi and z.',
      otherwise: 'position,delay; for plain rho,phi,z',
    },
  ),
  fix: option(value.list(value.text('ANTENNA')), {
    label: 'Fixed antenna',
    help: 'Hold this antenna, or channel, at its surveyed values.',
    otherwise: 'hold the mean',
  }),
  prior: option(priorValue, {
    label: 'Survey accuracy',
    unit: 'm',
    help: 'The accuracy of each surveyed coordinate, as a prior.',
    otherwise: 'automatic',
  }),
  robust: option(value.boolean(), {
    default: true,
    label: 'Reject what does not fit',
    help: 'Reject mislabelled events, cycle slips and inconsistent channels.',
  }),
  refractiveIndex: { ...wavefrontOptions.refractiveIndex, otherwise: "the store's; 1 for a table" },
  excludeAntennas: option(value.list(value.text('ANTENNA')), {
    help: 'Time these antennas, or channels, but leave them out of the fit.',
  }),
  excludeEvents: option(value.list(value.text('[RUN/]ID')), {
    help: 'Time these events, or sites of a table, but leave them out of the fit.',
  }),
};

export const PUBLISHED_MIN_CORRELATION = 0.8;

const timingOptions = {
  method: option(value.choice(['refined', 'plain']), {
    default: 'refined',
    help: 'refined fits everything together to sub-sample timings; plain is the published method, an axis at a time.',
  }),
  minCorrelation: option(value.number({ min: 0, max: 1 }), {
    label: 'Least correlation',
    help: 'Drop timings that correlate no better than this.',
    otherwise: `${PUBLISHED_MIN_CORRELATION} for plain; no cut for refined`,
  }),
  fieldOfView: option(pairOptions.fieldOfView.type as ValueType<number>, {
    default: 75,
    unit: '°',
    help: 'For refined: time the antennas whose boresight is within this azimuth of the source.',
  }),
  maxPairSeparation: {
    ...pairOptions.maxPairSeparation,
    help: `For plain: ${pairOptions.maxPairSeparation.help.toLowerCase()}`,
  },
};

export const tableOptions = {
  delays: option(value.path('read', 'CSV'), {
    help: 'Pair delays measured elsewhere, in place of events. Needs --geometry and the sources.',
  }),
  ...geometryOptions,
};

export const calibrateOptions = {
  ...fitOptions,
  ...timingOptions,
  ...filterOptions,
  ...channelOptions,
  ...eventOptions,
  ...sourceOptions,
  ...tableOptions,
};

export const runOptions = {
  ...calibrateOptions,
  ...outputOptions,
  out: {
    ...outputOptions.out,
    help: 'Where to write the calibration store; a name ending in .csv gets the geometry table.',
  },
  ...workerOptions,
};

export const exportOptions = {
  table: option(value.choice(['geometry', 'delays']), {
    default: 'geometry',
    help: 'The calibrated geometry, or the measured and expected delay of every pair.',
  }),
  ...outputOptions,
};

export type CalibrateOptions = OptionValues<typeof calibrateOptions>;

/** The axes that `--fit` names, in the order rho, phi, z, delay. */
export function axesOf({ fit, method }: Pick<CalibrateOptions, 'fit' | 'method'>): Axis[] {
  const named = fit ?? (method === 'plain' ? ['position'] : ['position', 'delay']);
  return AXES.filter((axis) => named.includes(axis) || (axis !== 'delay' && named.includes('position')));
}
