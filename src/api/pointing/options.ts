import { option, type OptionValues } from '../options';
import { value } from '../values';

const AZIMUTH = { min: -360, max: 720 };
const FREQUENCY_RANGE = value.range({ min: 0 });

/** Which channels are compared, and where they look. */
export const pairOptions = {
  fieldOfView: option(value.number({ above: 0, max: 180 }), {
    default: 50,
    unit: '°',
    help: 'Half-width in azimuth of what an antenna sees about its boresight.',
  }),
  maxPairSeparation: option(value.number({ min: 0, max: 360 }), {
    unit: '°',
    help: 'Pair antennas whose boresights are at most this far apart in azimuth.',
    otherwise: '2.5 sector spacings, or 45 without sectors',
  }),
};

export const filterOptions = {
  bandPass: option(FREQUENCY_RANGE, { label: 'Band-pass', unit: 'MHz', help: 'Keep only this band.' }),
  notches: option(value.list(FREQUENCY_RANGE), { unit: 'MHz', help: 'Remove these bands.' }),
  removeCarriers: option(value.boolean(), {
    help: 'Find narrow carriers and subtract them as sine waves.',
    otherwise: 'on for refined, off for plain',
  }),
};

/** The part of the sky that is searched and drawn. */
export const skyOptions = {
  phiRange: option(value.numbers('A:B', [AZIMUTH, AZIMUTH]), {
    unit: '°',
    help: 'Search only these azimuths; 350:10 wraps.',
    otherwise: 'all',
  }),
  thetaRange: option(value.range({ min: 0, max: 180 }), {
    unit: '°',
    help: 'Search only these angles from the zenith.',
    otherwise: 'all',
  }),
  step: option(value.number({ min: 1e-4, max: 90 }), {
    default: 1,
    unit: '°',
    help: "The map's grid. The refined direction does not depend on it.",
  }),
};

export const wavefrontOptions = {
  distance: option(value.number({ above: 0 }), {
    unit: 'm',
    help: 'Distance of the source from the origin.',
    otherwise: 'a plane wave',
  }),
  origin: option(value.numbers('X,Y,Z', [{}, {}, {}]), {
    unit: 'm',
    help: 'The point that directions and the distance are measured from.',
    otherwise: 'the centroid of the channels used',
  }),
  refractiveIndex: option(value.number({ min: 0.1, max: 100 }), {
    help: 'Refractive index around the antennas.',
    otherwise: "the store's",
  }),
};

export const pointingOptions = {
  method: option(value.choice(['refined', 'plain']), {
    default: 'refined',
    help: 'refined finds the pulse and fits its direction; plain is the published sum of correlations.',
  }),
  calibration: option(value.list(value.path('read', 'STORE')), {
    help: 'Calibrations to apply, in order.',
  }),
  ...skyOptions,
  ...wavefrontOptions,
  ...pairOptions,
  upsample: option(value.integer({ min: 1, max: 64 }), {
    default: 3,
    help: 'Correlation lags per sample in the map.',
  }),
  combine: option(value.choice(['sum', 'mean']), {
    default: 'sum',
    help: 'For plain: sum the pairs, or divide each azimuth by the pairs that see it.',
  }),
  ...filterOptions,
};

export type PointingOptions = OptionValues<typeof pointingOptions>;
export type FilterOptions = OptionValues<typeof filterOptions>;
export type SkyOptions = OptionValues<typeof skyOptions>;
