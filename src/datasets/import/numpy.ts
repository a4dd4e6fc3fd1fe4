import { ProblemError } from '@/api/problem';
import { type NumpyArchive, type NumpyArray, openNumpy, takeItems } from '@/formats/numpy/archive';
import { decodeNumbers, isText, itemCount, type Numbers } from '@/formats/numpy/npy';
import { Extras, type Sizes, unlessUnsupported } from './numpy-extras';
import type { Reading, Recording, Surroundings } from './recording';

type Axis = keyof Sizes;

const WAVEFORM_KEYS = ['waveform', 'waveforms', 'wfs', 'wf', 'traces', 'trace', 'volts', 'voltages', 'data'];

/** By its name, or else the one array that has three dimensions, or failing that two. */
async function waveformKey(path: string, archive: NumpyArchive): Promise<string> {
  const { keys } = archive;
  const named = WAVEFORM_KEYS.map((name) => keys.find((one) => one.toLowerCase() === name)).find(Boolean);
  if (named !== undefined || keys.length === 1) return named ?? keys[0]!;
  const ranks: number[] = [];
  for (const key of keys) {
    const array = await archive.open(key).catch(unlessUnsupported);
    await array?.reader.close();
    ranks.push(array?.header.shape.length ?? 0);
  }
  const candidates = keys.filter((_, at) => ranks[at] === (ranks.includes(3) ? 3 : 2));
  if (candidates.length === 1) return candidates[0]!;
  const found = keys.slice(0, 12).join(', ') || 'none';
  throw new ProblemError(
    'invalid',
    `${path} has no array named "waveform" (its arrays: ${found}). Save the waveforms under that name.`,
  );
}

/** The size of each axis, and how many items apart its steps lie. */
function axesOf({ name, header }: NumpyArray, chosen: readonly Axis[] | undefined) {
  const { shape, isFortran } = header;
  const order = chosen ?? (['event', 'channel', 'sample'] as const).slice(-Math.max(shape.length, 2));
  const isWhole =
    order.includes('channel') && order.includes('sample') && new Set(order).size === order.length;
  if (!isWhole)
    throw new ProblemError('usage', '--axes must name channel and sample once each, and may name event.');
  if (order.length !== shape.length || isText(header)) {
    throw new ProblemError(
      'invalid',
      `${name} has the shape (${shape.join(', ')}), where numbers by ${order.join(', ')} are needed. Reshape it, or give --axes.`,
    );
  }
  const sizes = { event: 1, channel: 0, sample: 0 };
  const strides = { event: itemCount(header), channel: 0, sample: 0 };
  order.forEach((axis, at) => {
    sizes[axis] = shape[at]!;
    strides[axis] = (isFortran ? shape.slice(0, at) : shape.slice(at + 1)).reduce((a, b) => a * b, 1);
  });
  return { sizes, strides };
}

function waveformsAt(values: Numbers, start: number, sizes: Sizes, strides: Sizes): ArrayLike<number>[] {
  return Array.from({ length: sizes.channel }, (_, channel) => {
    const first = start + channel * strides.channel;
    if (strides.sample === 1) return values.subarray(first, first + sizes.sample);
    return new Float32Array(sizes.sample).map((_, sample) => values[first + sample * strides.sample]!);
  });
}

export async function openNumpyRecording(path: string, around: Surroundings): Promise<Recording | null> {
  const archive = around.own(await openNumpy(path));
  const key = await waveformKey(path, archive);
  const array = await archive.open(key);
  around.own(array.reader);
  const { sizes, strides } = axesOf(array, around.options.axes);
  if (itemCount(array.header) === 0) return null;
  const extras = new Extras(path, archive, key, sizes);
  const { sampling, startsAt } = await extras.timing(around);
  const channels = await extras.channels();
  const headerAt = await extras.headers(() => around.nextEventNumber(sizes.event === 1 ? path : ''));
  if (extras.unused.length > 0) {
    around.warn(
      `${path}: these arrays were not used, for their name or their shape: ${extras.unused.slice(0, 12).join(', ')}.`,
    );
  }
  const { kind, itemBytes } = array.header;
  const perEvent = sizes.channel * sizes.sample;
  // Unless each event lies in one piece, the array is read whole.
  const eventsAtOnce = strides.event === perEvent ? 1 : sizes.event;
  return {
    name: path,
    format: 'numpy',
    channels,
    sampling,
    samples: {
      dtype: itemBytes === 1 || (kind === 'i' && itemBytes === 2) ? 'int16' : 'float32',
      unit: null,
    },
    async *read(wanted): AsyncGenerator<Reading> {
      for (let first = 0; first < sizes.event; first += eventsAtOnce) {
        const values = decodeNumbers(await takeItems(array, eventsAtOnce * perEvent), array.header);
        for (let at = first; at < first + eventsAtOnce; at++) {
          const header = headerAt(at);
          const waveforms =
            wanted(header) && waveformsAt(values, (at - first) * strides.event, sizes, strides);
          yield {
            event: waveforms ? { header, waveforms, startNs: startsAt(at) } : null,
            fraction: (at + 1) / sizes.event,
          };
        }
      }
    },
  };
}
