// The arrays that an .npz may hold beside its waveforms.
import type { EventHeader, Sampling, Vector } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { type NumpyArchive, takeItems } from '@/formats/numpy/archive';
import { decodeNumbers, decodeTexts, isText, itemCount, type NpyHeader } from '@/formats/numpy/npy';
import { BARE_HEADER, orNull, type Surroundings } from './recording';
import { firstUneven, nsPerUnitOf, samplingOfRate, samplingOfTimes } from './time-axis';

export interface Sizes {
  readonly event: number;
  readonly channel: number;
  readonly sample: number;
}

export class Extras {
  readonly #path: string;
  readonly #archive: NumpyArchive;
  readonly #sizes: Sizes;
  readonly #used: Set<string>;

  constructor(path: string, archive: NumpyArchive, waveformKey: string, sizes: Sizes) {
    this.#path = path;
    this.#archive = archive;
    this.#sizes = sizes;
    this.#used = new Set([waveformKey]);
  }

  get unused(): string[] {
    return this.#archive.keys.filter((key) => !this.#used.has(key));
  }

  async sampling(around: Surroundings): Promise<Sampling> {
    const count = this.#sizes.sample;
    const nsPerUnit = (step: number) => nsPerUnitOf(step, around.warn);
    const times = await this.#numbers(['sample', 'time_ns', 'times', 'time', 't'], [[count]]);
    if (times && firstUneven(times) < 0) return samplingOfTimes(times, nsPerUnit);
    if (times && !around.options.sampleRate) {
      throw new ProblemError(
        'invalid',
        `The sample times in ${this.#path} do not rise evenly. Resample the waveforms, or give --sample-rate.`,
      );
    }
    const [step = NaN] = (await this.#numbers(['dt', 'dt_ns'], [[], [1]])) ?? [];
    if (step > 0 && step < Infinity) return { count, firstNs: 0, stepNs: step * nsPerUnit(step) };
    return samplingOfRate(this.#path, count, around);
  }

  async names(): Promise<string[] | undefined> {
    const found = await this.#find(['channel', 'channels', 'labels'], [[this.#sizes.channel]]);
    return found && decodeTexts(found.bytes, found.header);
  }

  async positionsM(): Promise<Vector[] | undefined> {
    const xyz = await this.#numbers(['position', 'positions'], [[this.#sizes.channel, 3]]);
    if (!xyz?.every(Number.isFinite)) return undefined;
    return Array.from({ length: xyz.length / 3 }, (_, at) => [
      xyz[3 * at]!,
      xyz[3 * at + 1]!,
      xyz[3 * at + 2]!,
    ]);
  }

  async startTimes(): Promise<(event: number) => Float64Array | undefined> {
    const { event: events, channel: channels } = this.#sizes;
    const starts = await this.#numbers(['start_time', 't0'], [[events, channels], [channels]]);
    return (event) =>
      starts && starts.length > channels ? starts.subarray(event * channels, (event + 1) * channels) : starts;
  }

  async headers(numberOf: (event: number) => number): Promise<(event: number) => EventHeader> {
    const perEvent = async (...keys: string[]) => {
      const values = await this.#numbers(keys, [[this.#sizes.event], []]);
      return (event: number) => orNull(values?.[values.length > 1 ? event : 0]);
    };
    const [event, run, time] = [
      await perEvent('event', 'events', 'event_number'),
      await perEvent('run'),
      await perEvent('unix_time', 'time'),
    ];
    const [phi, theta] = [await perEvent('source_phi'), await perEvent('source_theta')];
    return (at) => {
      const [phiDeg, thetaDeg] = [phi(at), theta(at)];
      const source =
        phiDeg === null || thetaDeg === null
          ? null
          : ({ kind: 'direction', direction: { phiDeg, thetaDeg } } as const);
      return { ...BARE_HEADER, run: run(at), event: event(at) ?? numberOf(at), time: time(at), source };
    };
  }

  /** In C order. */
  async #numbers(keys: string[], shapes: number[][]): Promise<Float64Array | undefined> {
    const found = await this.#find(keys, shapes);
    if (!found || isText(found.header)) return undefined;
    const values = Float64Array.from(decodeNumbers(found.bytes, found.header));
    const [rows = 1, columns = 1] = found.header.shape;
    return found.header.isFortran
      ? values.map((_, at) => values[(at % columns) * rows + Math.floor(at / columns)]!)
      : values;
  }

  /** The first array with one of these names and one of these shapes. */
  async #find(
    keys: string[],
    shapes: number[][],
  ): Promise<{ header: NpyHeader; bytes: Uint8Array } | undefined> {
    for (const key of keys.flatMap((name) => this.unused.filter((one) => one.toLowerCase() === name))) {
      const array = await this.#archive.open(key);
      try {
        if (!shapes.some((shape) => shape.join() === array.header.shape.join())) continue;
        this.#used.add(key);
        return { header: array.header, bytes: await takeItems(array, itemCount(array.header)) };
      } finally {
        await array.reader.close();
      }
    }
    return undefined;
  }
}
