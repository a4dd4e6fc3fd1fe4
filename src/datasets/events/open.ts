import type { HeaderColumns, Instrument, Waveforms } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { type JsonObject, openGroup, type ZarrArray, type ZarrGroup } from '@/formats/zarr';
import { checkFormatVersion } from '../provenance';
import { createEventReader } from './event-reader';
import { checkEventSize, EVENTS_VERSION, LIMITS, REQUIRED_ARRAYS, WAVEFORM_DIMENSIONS } from './format';
import { readHeaderColumns } from './header-columns';
import { readInstrument } from './instrument';
import { dimensionsOf, findArray, invalid, type Sizes, unitFactor, Variables } from './variables';

export interface EventsDataset {
  readonly location: string;
  readonly attributes: JsonObject;
  readonly instrument: Instrument;
  readonly eventCount: number;
  /** The unit of the waveforms as the store names it, such as "mV". */
  readonly unit: string | null;
  /** Read on first use, and kept. */
  headers(): Promise<HeaderColumns>;
  /**
   * Throws a `damaged` problem for an event whose chunk is cut or corrupt. `into` is reused if given.
   * With `channels`, the samples of the others are not to be used.
   */
  read(index: number, into?: Float32Array, channels?: readonly number[]): Promise<Waveforms>;
}

/** Validates the store, and reads its channels. Headers and waveforms are read when asked for. */
export async function openEvents(location: string): Promise<EventsDataset> {
  const group = await openGroup(location);
  const waveform = await requireArrays(location, group);
  checkFormatVersion(location, group.attributes, EVENTS_VERSION);
  const sizes = sizesOf(waveform);
  const variables = new Variables(group, sizes);
  const instrument = await readInstrument(location, group, variables, sizes);
  const readSamples = createEventReader(waveform, WAVEFORM_DIMENSIONS, sizes, { absentIsNaN: true });
  const readStarts = await startTimeReader(group, variables, sizes);
  const { units } = waveform.attributes;
  let headers: Promise<HeaderColumns> | undefined;
  return {
    location,
    attributes: group.attributes,
    instrument,
    eventCount: sizes.event,
    unit: typeof units === 'string' ? units : null,
    headers: () => (headers ??= readHeaderColumns(location, variables, sizes.event)),
    async read(index, samples = new Float32Array(sizes.channel * sizes.sample), channels) {
      if (!(Number.isInteger(index) && index >= 0 && index < sizes.event)) {
        throw new ProblemError(
          'not-found',
          `${location} has ${sizes.event} events, so none at position ${index}. Open it again.`,
        );
      }
      await readSamples(index, samples, channels);
      return { samples, startNs: await readStarts(index) };
    },
  };
}

async function requireArrays(location: string, group: ZarrGroup): Promise<ZarrArray> {
  const arrays = await Promise.all(REQUIRED_ARRAYS.map((name) => findArray(group, name)));
  const lacking = REQUIRED_ARRAYS.filter((_, at) => !arrays[at]).map((name) => `"${name}"`);
  if (lacking.length === 0) return arrays[0]!;
  const { boresight_kind: kind } = group.attributes;
  throw new ProblemError(
    'invalid',
    typeof kind === 'string' && kind !== 'events'
      ? `${location} holds a ${kind}, not events. Name the events store that it was made from.`
      : `${location} lacks ${lacking.length > 1 ? 'the arrays' : 'the array'} ${lacking.join(', ')}, which an ` +
          'events store needs. Copy the store again whole, or make one with "boresight import".',
  );
}

function sizesOf(waveform: ZarrArray): Sizes {
  const names = dimensionsOf(waveform, WAVEFORM_DIMENSIONS);
  const [event, channel, sample] = WAVEFORM_DIMENSIONS.map((name) => waveform.shape[names.indexOf(name)]);
  if (waveform.shape.length !== 3 || event === undefined || channel === undefined || sample === undefined) {
    throw invalid(
      waveform,
      `has the dimensions (${names.join(', ')}). Give it (event, channel, sample), in any order.`,
    );
  }
  if (!/^(u?int|float)/.test(waveform.dtype)) {
    throw invalid(waveform, `holds ${waveform.dtype} values. Write it as integers or floats.`);
  }
  checkEventSize(
    waveform.label,
    channel,
    sample,
    'Check the names of its dimensions, or write it again within them.',
  );
  if (event > LIMITS.events) {
    throw new ProblemError(
      'too-large',
      `${waveform.label} has ${event} events, over the limit of ${LIMITS.events}. Split the store.`,
    );
  }
  return { event, channel, sample, xyz: 3 };
}

async function startTimeReader(
  group: ZarrGroup,
  variables: Variables,
  sizes: Sizes,
): Promise<(index: number) => Promise<Float64Array>> {
  const array = await findArray(group, 'start_time');
  if (!array) return () => Promise.resolve(new Float64Array(sizes.channel));
  const dimensions = ['event', 'channel'] as const;
  variables.strides(array, dimensions);
  const factor = unitFactor(array, 'ns');
  const read = createEventReader(array, dimensions, sizes, { absentIsNaN: false });
  return async (index) => {
    const starts = new Float64Array(sizes.channel);
    await read(index, starts);
    return starts.map((start) => start * factor);
  };
}
