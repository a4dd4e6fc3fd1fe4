import type { MappedResult, PairView } from '@/api/pointing/methods';
import type { SkyOptions } from '@/api/pointing/options';
import type { PointingResult } from '@/api/pointing/types';
import { ProblemError } from '@/api/problem';
import { readStoredMap } from '@/datasets/skymap/read';
import { selectChannels } from '@/datasets/selection';
import { skyGrid } from '@/science/skymap/grid';
import { viewPair } from '@/science/skymap/pair-view';
import { analyseEvent, analyseEvents, type EventAnalysis } from './analysis';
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

function mapped({ pols }: EventAnalysis, view?: SkyOptions): MappedResult[] {
  return pols.map(({ setup, result, analysis }) => ({
    result,
    map: analysis && setup.pointer.map(analysis, view),
    originM: setup.array.wavefront.originM,
  }));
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
    return mapped(await analyseEvent({ job, index }), view);
  },

  async 'pointing.pair'({
    job,
    index,
    labels,
  }: {
    job: PointingJob;
    index: number;
    labels: readonly [string, string];
  }): Promise<PairView> {
    const { setup, pols } = await analyseEvent({ job, index });
    const ends = labels.map(
      (label) => selectChannels(job.path, setup.instrument.channels, { channels: [label] })[0]!,
    );
    const found = pols.find(({ setup: { channelIndices } }) =>
      ends.every((end) => channelIndices.includes(end)),
    );
    if (!found || ends[0] === ends[1]) {
      throw new ProblemError(
        'usage',
        `${labels.join(' and ')} are not a pair. Choose two selected channels of one polarisation.`,
      );
    }
    const {
      setup: { array, channelIndices },
      analysis,
      result,
    } = found;
    if (!analysis) throw new ProblemError('damaged', result.problem ?? '');
    const [a, b] = ends.map((end) => channelIndices.indexOf(end)) as [number, number];
    return viewPair({ ...array, pairs: [[a, b]] }, analysis.recording, result, job.options);
  },

  'pointing.storedMap': ({ path, index }: { path: string; index: number }) => readStoredMap(path, index),
};
