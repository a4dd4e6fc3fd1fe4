import { z } from 'zod';
import { option, type OptionValues } from '../options';
import { value } from '../values';

const ddiText = value.text('N');
const ddi = { ...ddiText, schema: z.string().regex(/^(\d+|all)$/i, 'must be window numbers, or all') };

export const gainOptions = {
  ant: option(value.list(value.text('NAME')), {
    label: 'Antennas',
    help: 'The antennas to use, by name.',
    otherwise: 'all',
  }),
  ddi: option(value.list(ddi), {
    label: 'Windows (DDI)',
    help: 'The spectral windows to use, by number.',
    otherwise: 'all',
  }),
  compat: option(value.choice(['astrohack']), {
    label: 'Reproduce',
    help: "Give astrohack's numbers, with its mistakes in hour angle and elevation.",
    otherwise: 'the right geometry',
  }),
};

export const fitOptions = {
  elevationLimit: option(value.number({ min: -90, max: 90 }), {
    default: 10,
    unit: '°',
    help: 'Use only samples above this elevation.',
  }),
  polarization: option(value.choice(['both', 'R', 'L', 'X', 'Y', 'RL', 'LR', 'XY', 'YX']), {
    default: 'both',
    label: 'Polarisation',
    help: 'The polarisations to fit.',
  }),
  combineDdis: option(value.choice(['simple', 'no', 'difference']), {
    default: 'simple',
    label: 'Combine windows',
    help: 'Fit all windows together, each alone, or the phase difference of two.',
  }),
  fitKterm: option(value.boolean(), {
    default: false,
    label: 'Fit k term',
    help: 'Fit the offset of the elevation axis.',
  }),
  fitDelayRate: option(value.boolean(), { default: true, help: 'Fit a linear drift of the delay.' }),
  robust: option(value.boolean(), {
    default: true,
    help: 'Weight the samples, restore phase wraps and set outliers aside. Otherwise: plain least squares.',
  }),
  rereference: option(value.boolean(), {
    help: 'Use scans that were solved against another reference antenna, where they can be converted.',
    otherwise: 'in a robust fit',
  }),
  fitEngine: option(value.choice(['scipy', 'linear algebra', 'linear-algebra']), {
    default: 'scipy',
    help: "astrohack's engines solve the same linear problem, so this changes nothing.",
  }),
  ...gainOptions,
};

export type GainOptions = OptionValues<typeof gainOptions>;
export type FitOptions = OptionValues<typeof fitOptions>;

export const parallelOptions = {
  parallel: option(value.boolean(), {
    default: false,
    help: 'Fit antennas on several threads, as --workers also does. The results are the same.',
  }),
};

export const exportOptions = {
  resultsTable: option(value.path('write', 'FILE'), {
    help: "Write the solutions as astrohack's text table.",
  }),
  parminator: option(value.path('write', 'FILE'), {
    help: "Write the corrections for the VLA's parminator.",
  }),
  csv: option(value.path('write', 'FILE'), { help: 'Write the solutions as CSV.' }),
  gencal: option(value.path('write', 'FILE'), {
    help: 'Write a CASA gencal call that applies the corrections.',
  }),
  positionUnit: option(value.choice(['m', 'cm', 'mm']), {
    default: 'm',
    help: 'The unit of positions in the results table.',
  }),
  correctionThreshold: option(value.number({ min: 0 }), {
    default: 0.01,
    unit: 'm',
    help: 'The parminator file lists only corrections larger than this.',
  }),
  exportDdi: option(value.integer({ min: 0 }), {
    label: 'Window to export',
    help: 'The window whose corrections go to parminator and gencal, when each was fitted alone.',
    otherwise: 'the only one',
  }),
};

export type ExportOptions = OptionValues<typeof exportOptions>;
