import { geometryValue } from '../import/geometry';
import { option, type OptionValues } from '../options';
import { value } from '../values';

export const PULSE_SHAPES = ['impulse', 'chirp', 'ringing'] as const;
export type PulseShape = (typeof PULSE_SHAPES)[number];

const AZIMUTH = { min: -360, max: 720 };

export const simulationOptions = {
  geometry: option(geometryValue, { default: 'pueo', help: 'A geometry table, or the preset "pueo".' }),
  pol: option(value.text('POL'), {
    label: 'Polarisation',
    help: 'Keep only the channels of this polarisation.',
    otherwise: 'all',
  }),
  events: option(value.integer({ min: 1, max: 1e7 }), { default: 20, help: 'How many events to make.' }),
  seed: option(value.integer({ min: 0 }), { default: 1, help: 'The same seed gives the same store.' }),
  run: option(value.integer(), { default: 1, help: 'The run number.' }),
  snr: option(value.number({ min: 0, max: 1e4 }), {
    default: 10,
    label: 'SNR',
    help: "Half the pulse's peak-to-peak on boresight over the noise rms. 0 gives noise alone.",
  }),
  pulse: option(value.choice(PULSE_SHAPES), { default: 'ringing', help: 'The shape of the pulse.' }),
  band: option(value.range({ min: 0 }), {
    default: [300, 1200],
    unit: 'MHz',
    help: 'The band of pulse and noise.',
  }),
  samples: option(value.integer({ min: 64, max: 65_536 }), { default: 1024, help: 'Samples per channel.' }),
  sampleRate: option(value.number({ above: 0 }), { default: 3, unit: 'GS/s', help: 'The sampling rate.' }),
  beamWidth: option(value.number({ above: 0 }), {
    default: 60,
    unit: '°',
    help: "Full width at half power of the antennas' Gaussian beams.",
  }),
  polAngle: option(value.number(), {
    unit: '°',
    help: 'Polarisation angle from H towards V.',
    otherwise: 'the whole pulse in both',
  }),
  phiRange: option(value.numbers('A:B', [AZIMUTH, AZIMUTH]), {
    default: [0, 360],
    unit: '°',
    help: 'Sources are drawn evenly from these azimuths.',
  }),
  thetaRange: option(value.range({ min: 0, max: 180 }), {
    default: [80, 125],
    unit: '°',
    help: 'Sources are drawn evenly from these angles from the zenith.',
  }),
  distance: option(value.number({ above: 0 }), {
    unit: 'm',
    help: "Distance of the sources from the channels' centroid.",
    otherwise: 'plane waves',
  }),
  refractiveIndex: option(value.number({ min: 0.1, max: 100 }), {
    default: 1,
    help: 'Refractive index around the antennas.',
  }),
  carrier: option(value.number({ min: 0, max: 1e3 }), {
    default: 0,
    help: 'Add a carrier from another direction, with this amplitude on boresight in units of the noise rms.',
  }),
  positionError: option(value.number({ min: 0 }), {
    default: 0,
    unit: 'm',
    help: 'Move each true phase centre by this rms on each axis.',
  }),
  delayError: option(value.number({ min: 0 }), {
    default: 0,
    unit: 'ns',
    help: 'Change each true cable delay by this rms.',
  }),
  mislabelled: option(value.number({ min: 0, max: 1 }), {
    default: 0,
    help: 'The share of events whose stored source is not the one that made the pulse.',
  }),
  deadChannels: option(value.list(value.text('LABEL')), { help: 'Channels that record only zeros.' }),
  attitude: option(value.boolean(), {
    default: false,
    help: 'Add the attitude of a balloon over Antarctica.',
  }),
  compress: option(value.boolean(), { default: false, help: 'Compress the waveforms.' }),
};

export type SimulationOptions = OptionValues<typeof simulationOptions>;
