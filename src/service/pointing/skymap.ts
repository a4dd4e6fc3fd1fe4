import { writeFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { eventOptions, formatEventId } from '@/api/events/selection-options';
import { type OptionValues, pickOptions } from '@/api/options';
import type { MappedResult, skymapOptions } from '@/api/pointing/methods';
import type { PointingResult } from '@/api/pointing/types';
import { ProblemError } from '@/api/problem';
import { writeSingleFile, writeStore } from '@/datasets/output';
import { provenance } from '@/datasets/provenance';
import { coversAny, findEvent, nothingSelected, unusedSources } from '@/datasets/selection';
import { writeSkymapCsv } from '@/datasets/skymap/csv';
import { SKYMAP_VERSION } from '@/datasets/skymap/format';
import { writeSkymapStore } from '@/datasets/skymap/write';
import type { Context } from '../handler';
import { planPointing, pointEvents, type PointingPlan } from './plan';

const MOST_MAPS_IN_PICTURE = 12;

type Request = OptionValues<typeof skymapOptions> & { readonly path: string };

export async function runSkymap(request: Request, context: Context): Promise<{ results: PointingResult[] }> {
  const plan = await planPointing(request.path, request, context);
  const headers = await plan.events.headers();
  const indices = request.event
    ? [findEvent(request.path, headers, request.event, plan.indices)]
    : [...plan.indices];
  if (indices.length === 0) throw nothingSelected(request.path, headers);
  if (!(await coversAny(request, headers, indices))) context.warn(unusedSources(request));

  const results: PointingResult[] = [];
  const collect = (batch: readonly PointingResult[]) => {
    results.push(...batch);
    context.progress({ done: results.length / plan.pols.length, total: indices.length, unit: 'events' });
    // Where nothing could be mapped there is no answer to give, and no output to keep.
    if (
      results.length === indices.length * plan.pols.length &&
      results.every(({ problem }) => problem !== null)
    ) {
      throw new ProblemError(
        'invalid',
        `Event ${formatEventId(results[0]!)} of ${request.path} cannot be mapped. ${results[0]!.problem!}`,
      );
    }
  };

  async function* maps(): AsyncGenerator<MappedResult> {
    const inputs = indices.map((index) => ({ job: plan.job, index }));
    for await (const mapped of context.pool.map('pointing.map', inputs, {
      ...context,
      workers: request.workers,
    })) {
      collect(mapped.map(({ result }) => result));
      yield* mapped;
    }
  }

  if (request.out === undefined)
    for await (const batch of pointEvents(plan, indices, context)) collect(batch);
  else await writeMaps({ ...request, out: request.out }, plan, indices.length, maps(), context);
  return { results };
}

async function writeMaps(
  request: Request & { out: string },
  plan: PointingPlan,
  eventCount: number,
  maps: AsyncIterable<MappedResult>,
  { pool, signal }: Context,
): Promise<void> {
  const options = { ...plan.job.options, ...pickOptions(eventOptions, request) };
  const output = {
    out: request.out,
    overwrite: request.overwrite,
    inputs: plan.inputs,
    kind: 'skymap',
    signal,
    options,
  } as const;
  const extension = extname(request.out).toLowerCase();
  if (extension === '.csv') return writeSingleFile(output, (path) => writeSkymapCsv(path, maps));
  if (extension === '.png') {
    if (eventCount * plan.pols.length > MOST_MAPS_IN_PICTURE) {
      throw new ProblemError(
        'usage',
        `A picture holds at most ${MOST_MAPS_IN_PICTURE} maps. Choose one with --event, or write a .zarr store.`,
      );
    }
    return writeSingleFile(output, async (path) => {
      const all: MappedResult[] = [];
      for await (const map of maps) all.push(map);
      const title = `${basename(request.path)}, method ${request.method}`;
      await writeFile(path, await pool.run('pointing.picture', { title, maps: all }));
    });
  }
  if (extension !== '.zarr') {
    throw new ProblemError(
      'usage',
      `${request.out} does not say what to write. End its name in .zarr, .png or .csv.`,
    );
  }
  const layout = {
    eventCount,
    pols: plan.pols,
    grid: plan.grid,
    attributes: provenance(output, SKYMAP_VERSION),
  };
  return writeStore(output, (folder) => writeSkymapStore(folder, layout, maps));
}
