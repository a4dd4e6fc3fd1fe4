// The arrays that an .npz may hold beside its waveforms.
import type { EventHeader, Sampling } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { type NumpyArchive, takeItems } from '@/formats/numpy/archive';
import { decodeNumbers, decodeTexts, isText, itemCount, type NpyHeader } from '@/formats/numpy/npy';
import { transpose } from '@/formats/zarr/indexing/copy';
import { BARE_HEADER, orNull, type RecordedChannels, type Surroundings } from './recording';
import {
  firstUneven,
  isCounting,
  nsPerUnitOf,
  samplingOfRate,
  samplingOfTimes,
  STEP_TOLERANCE,
} from './time-axis';

export interface Sizes {
  readonly event: number;
  readonly channel: number;
  readonly sample: number;
}

/** Beside sample times in seconds, start times this small are in seconds too. */
const STARTS_IN_SECONDS_BELOW = 1e-3;

/** An array of dates or objects is passed over, and then named among the unused. */
export function unlessUnsupported(error: unknown): undefined {
  if (!(error instanceof ProblemError && error.kind === 'unsupported')) throw error;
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

  /** The sampling, and the time of each channel's first sample after `sampling.firstNs`. */
  async timing(
    around: Surroundings,
  ): Promise<{ sampling: Sampling; startsAt: (event: number) => Float64Array }> {
    const { event: events, channel: channels } = this.#sizes;
    const { sampling, rows, nsPerUnit } = await this.#sampleTimes(around);
    const starts = await this.#numbers(['start_time', 't0'], [[events, channels], [channels], []]);
    const startScale = starts?.every((start) => !(Math.abs(start) > STARTS_IN_SECONDS_BELOW)) ? nsPerUnit : 1;
    const startsAt = (event: number) =>
      Float64Array.from({ length: channels }, (_, channel) => {
        // Both lists are by event and channel, by channel, or one for all.
        const at = event * channels + channel;
        const own = rows.length > 0 ? rows[at % rows.length]!.firstNs - sampling.firstNs : 0;
        return own + startScale * (starts?.[at % starts.length] ?? 0);
      });
    return { sampling, startsAt };
  }

  async channels(): Promise<RecordedChannels> {
    const count = this.#sizes.channel;
    const names = await this.#texts(['channel', 'channels', 'labels']);
    const xyz = await this.#numbers(['position', 'positions'], [[count, 3]]);
    if (!xyz?.every(Number.isFinite)) return { count, names };
    const delays = await this.#numbers(['delay', 'cable_delay'], [[count]]);
    if (delays && !delays.every(Number.isFinite))
      throw new ProblemError(
        'invalid',
        `${this.#path} has a cable delay that is no number. Give each channel one.`,
      );
    return {
      count,
      names,
      positionsM: Array.from({ length: count }, (_, at) => [
        xyz[3 * at]!,
        xyz[3 * at + 1]!,
        xyz[3 * at + 2]!,
      ]),
      pols: await this.#texts(['pol']),
      delaysNs: delays && Array.from(delays),
    };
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

  /** `rows` are the time axes that the file gives: none, one, or one for each channel or waveform. */
  async #sampleTimes(
    around: Surroundings,
  ): Promise<{ sampling: Sampling; rows: Sampling[]; nsPerUnit: number }> {
    const { event: events, channel: channels, sample: count } = this.#sizes;
    const byChannel = events === channels ? [] : [[channels, count]];
    const shapes = [[count], ...byChannel, [events, channels, count]];
    const numbered = await this.#numbers(['sample'], shapes);
    const times =
      numbered && !isCounting(numbered)
        ? numbered
        : await this.#numbers(['time_ns', 'times', 'time', 't'], shapes);
    if (!times) {
      const [step = NaN] = (await this.#numbers(['dt', 'dt_ns'], [[], [1]])) ?? [];
      if (!(step > 0 && step < Infinity))
        return { sampling: samplingOfRate(this.#path, count, around), rows: [], nsPerUnit: 1 };
      const nsPerUnit = nsPerUnitOf(this.#path, step, around);
      return { sampling: { count, firstNs: 0, stepNs: step * nsPerUnit }, rows: [], nsPerUnit };
    }
    const axes = Array.from({ length: times.length / count }, (_, at) =>
      times.subarray(at * count, (at + 1) * count),
    );
    const nsPerUnit = nsPerUnitOf(this.#path, Math.abs(times[count - 1]! - times[0]!) / (count - 1), around);
    const rows = axes.map((axis) => samplingOfTimes(axis, () => nsPerUnit));
    const isEven = (axis: Float64Array, at: number) =>
      firstUneven(axis) < 0 && Math.abs(rows[at]!.stepNs / rows[0]!.stepNs - 1) <= STEP_TOLERANCE;
    if (axes.every(isEven)) return { sampling: rows[0]!, rows, nsPerUnit };
    if (around.options.sampleRate)
      return { sampling: samplingOfRate(this.#path, count, around), rows, nsPerUnit };
    throw new ProblemError(
      'invalid',
      `The sample times in ${this.#path} do not rise evenly, by one step. Resample the waveforms, or give --sample-rate.`,
    );
  }

  async #texts(keys: string[]): Promise<string[] | undefined> {
    const found = await this.#find(keys, [[this.#sizes.channel]]);
    return found && decodeTexts(found.bytes, found.header);
  }

  /** In C order. */
  async #numbers(keys: string[], shapes: number[][]): Promise<Float64Array | undefined> {
    const found = await this.#find(keys, shapes).catch(unlessUnsupported);
    if (!found || isText(found.header)) return undefined;
    const values = Float64Array.from(decodeNumbers(found.bytes, found.header));
    if (!found.header.isFortran) return values;
    const shape = [...found.header.shape].reverse();
    const order = [...shape.keys()].reverse();
    return transpose({ data: values, shape }, order, new Float64Array(values.length), 1) as Float64Array;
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
