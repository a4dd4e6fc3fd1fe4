import type { MappedResult } from '@/api/pointing/methods';
import type { SkyOptions } from '@/api/pointing/options';
import type { PointingResult } from '@/api/pointing/types';
import { readStoredMap } from '@/datasets/skymap/read';
import { skyGrid } from '@/science/skymap/grid';
import { analyseEvents } from './analysis';
import { type PointingJob, setupFor } from './setup';

/** The plain kernel maps this many events at once. */
const LANES = 4;
const MOST_SAMPLES_AT_ONCE = 2 ** 24;

let buffers: Float32Array[] = [];

function buffersFor(samplesPerEvent: number): Float32Array[] {
  const length = Math.max(1, Math.min(LANES, Math.floor(MOST_SAMPLES_AT_ONCE / samplesPerEvent)));
  if (buffers[0]?.length !== samplesPerEvent)
    buffers = Array.from({ length }, () => new Float32Array(samplesPerEvent));
  return buffers;
}

export const tasks = {
  /** Fails early if the job cannot run. */
  async 'pointing.describe'(job: PointingJob) {
    const { pols, warnings, options } = await setupFor(job);
    return { pols: pols.map(({ pol }) => pol), grid: skyGrid(options), warnings };
  },

  async 'pointing.results'({
    job,
    indices,
  }: {
    job: PointingJob;
    indices: number[];
  }): Promise<PointingResult[]> {
    const setup = await setupFor(job);
    const into = buffersFor(setup.instrument.channels.length * setup.instrument.sampling.count);
    const results: PointingResult[] = [];
    for (let first = 0; first < indices.length; first += into.length) {
      const events = await analyseEvents(setup, indices.slice(first, first + into.length), {
        buffers: into,
        withMaps: false,
      });
      results.push(...events.flatMap(({ pols }) => pols.map(({ result }) => result)));
    }
    return results;
  },

  async 'pointing.map'({
    job,
    index,
    view,
  }: {
    job: PointingJob;
    index: number;
    view?: SkyOptions | undefined;
  }): Promise<MappedResult[]> {
    const [event] = await analyseEvents(await setupFor(job), [index], { withMaps: true });
    return event!.pols.map(({ setup, result, analysis }) => ({
      result,
      map: analysis && setup.pointer.map(analysis, view),
    }));
  },

  async 'pointing.picture'({
    title,
    maps,
  }: {
    title: string;
    maps: readonly MappedResult[];
  }): Promise<Uint8Array> {
    return (await import('@/datasets/skymap/picture')).skymapPicture(title, maps);
  },

  'pointing.storedMap': ({ path, index }: { path: string; index: number }) => readStoredMap(path, index),
};
