import { channelOptions, eventOptions, sourceOptions } from '../events/selection-options';
import { option, type OptionValues } from '../options';
import { value } from '../values';
import { geometryOptions } from './geometry';

const tableOptions = {
  channelMap: option(value.path('read', 'FILE'), {
    help: 'A table that ties each recorded channel to an antenna and a polarisation. PUEO files need one.',
  }),
  startTimes: option(value.path('read', 'FILE'), {
    help: 'A table of start times, by event and board or channel. They add to those of the geometry and the files.',
  }),
};

/** What the files may leave unsaid. */
const recordingOptions = {
  refractiveIndex: option(value.number({ min: 1, max: 100 }), {
    help: 'Of the medium round the antennas: about 1.74 in deep ice.',
    otherwise: '1',
  }),
  sampleRate: option(value.number({ above: 0, max: 1000 }), {
    unit: 'GS/s',
    help: 'The sampling rate, in place of what the files say.',
    otherwise: 'from the files',
  }),
  station: option(value.integer(), {
    help: 'Which station of a NuRadio detector file.',
    otherwise: 'that of the data',
  }),
  axes: option(value.list(value.choice(['event', 'channel', 'sample'])), {
    help: "The order of a NumPy array's axes.",
    otherwise: 'event,channel,sample',
  }),
  payloadTheta: option(value.choice(['down', 'up', 'polar']), {
    help: "What payloadTheta is in PUEO's truth files: an elevation that grows downwards or upwards, or the angle from +z.",
    otherwise: 'down',
  }),
};

const storageOptions = {
  compress: option(value.boolean(), {
    default: false,
    help: 'Compress the waveforms: smaller, and slower to read.',
  }),
};

export const importOptions = {
  ...geometryOptions,
  ...tableOptions,
  ...recordingOptions,
  ...channelOptions,
  ...eventOptions,
  ...sourceOptions,
  ...storageOptions,
};

export type ImportOptions = OptionValues<typeof importOptions>;
