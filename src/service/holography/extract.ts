import { rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { toDictionary } from '@/api/holography/dictionary';
import { averagingOptions, dictionaryOptions } from '@/api/holography/options';
import type { BeamEntry, ExtractionResult } from '@/api/holography/types';
import { pickOptions } from '@/api/options';
import { ProblemError } from '@/api/problem';
import { defaultName } from '@/datasets/astrohack/default-name';
import { antennaAttributes, FORMAT_VERSION } from '@/datasets/holography/layout';
import { exists } from '@/datasets/locations';
import { type StoreOutput, writeStore } from '@/datasets/output';
import { provenance } from '@/datasets/provenance';
import type { Context } from '../handler';
import { runBatch } from './batches';
import { checkFits, planWork, type WorkRequest } from './memory';
import type { Observed } from './observe';
import { type Followed, followStore, followTable, writePointStore } from './pointing';
import { runUnits } from './run-units';
import { type Given, givenMaps, inputsOf, observeFor, selectMaps } from './selection';

interface ExtractRequest extends WorkRequest {
  readonly out?: string | undefined;
  readonly overwrite: boolean;
}

const pointNameBeside = (out: string) => `${resolve(out).replace(/(\.holog)?(\.zarr)?$/i, '')}.point.zarr`;

/** The pointing file that was given, or a new one beside the output, or else tracks in `scratch`. */
async function preparePointing(
  observed: Observed,
  request: ExtractRequest,
  out: string,
  scratch: string,
  context: Context,
): Promise<Followed & { path: string | null }> {
  const { pointName, overwrite, parallel, references, compat } = request;
  if (pointName !== undefined)
    return { ...(await followStore(observed, pointName, context)), path: pointName };
  const path = pointNameBeside(out);
  await context.checkPath({ path, access: 'write' });
  if (overwrite || !(await exists(path))) {
    const options = { ...(references && { references }), ...(compat && { compat }) };
    return writePointStore(observed, { out: path, overwrite, parallel, options }, context);
  }

  return { ...(await followTable(observed, { store: scratch }, context)), path: null };
}

function astrohackInput(
  request: ExtractRequest,
  given: Given,
  paths: { out: string; point: string | null },
  dictionary: unknown,
) {
  return {
    ms_name: resolve(request.path),
    point_name: paths.point && resolve(paths.point),
    holog_name: resolve(paths.out),
    holog_obs_dict: given ? dictionary : null,
    ddi: request.ddi,
    baseline_average_distance: request.baselineAverageDistance,
    baseline_average_nearest: request.baselineAverageNearest,
    exclude_antennas: request.excludeAntennas ?? null,
    data_column: request.dataColumn,
    time_smoothing_interval: request.timeSmoothingInterval ?? null,
    pointing_interpolation_method: request.pointingInterpolationMethod,
    parallel: request.parallel,
    overwrite: request.overwrite,
    ...(request.compat && { compat: request.compat }),
  };
}

function warnOfMapZero(beams: readonly BeamEntry[], context: Context): void {
  const hasMapZero = ({ ddi, antenna }: BeamEntry) =>
    beams.some((other) => other.map === 0 && other.ddi === ddi && other.antenna === antenna);
  const lacking = beams.filter((beam) => !hasMapZero(beam));
  if (lacking.length === 0) return;
  context.warn(
    `astrohack's holog step fails for an antenna without a map_0, here ${[...new Set(lacking.map(({ antenna }) => antenna))].join(', ')}. ` +
      `For that step, extract one map to a file, as with --map ${lacking[0]!.map}.`,
  );
}

function nothingLeft({ path, weightSpectrum }: ExtractRequest, hasUnits: boolean): ProblemError {
  const [cause, remedy] = hasUnits
    ? [
        'no baseline from a mapping antenna to its references has unflagged data with weight',
        `Check the flags and weights${weightSpectrum ? ', or try --no-weight-spectrum' : ''}`,
      ]
    : ['no mapping antenna is left with a reference and a sample', 'Allow more references, or smooth less'];
  return new ProblemError('invalid', `${path}: ${cause}, so there is nothing to write. ${remedy}.`);
}

export async function extract(request: ExtractRequest, caller: Context): Promise<ExtractionResult> {
  // What is amiss in the data is kept with the result; advice about files is not.
  const warnings = new Set<string>();
  const context = {
    ...caller,
    warn(message: string) {
      warnings.add(message);
      caller.warn(message);
    },
  };
  const out = request.out ?? defaultName(request.path, '.ms', '.holog.zarr');
  await context.checkPath({ path: out, access: 'write' });
  const given = await givenMaps(request);
  const observed = await observeFor(request, given, context);
  const averaging = pickOptions(averagingOptions, request);
  const options = { ...pickOptions(dictionaryOptions, request), ...averaging };
  const output: StoreOutput = {
    kind: 'holog',
    out,
    overwrite: request.overwrite,
    inputs: inputsOf(request),
    options,
    signal: context.signal,
  };
  return writeStore(output, async (store) => {
    const scratch = join(store, 'tracks');
    const { path: pointPath, ...followed } = await preparePointing(observed, request, out, scratch, context);
    if (pointPath === null)
      caller.warn(
        `${pointNameBeside(out)} is left as it is, and the pointing is read from the MeasurementSet. To use that file, give --point-name.`,
      );
    const studied = { ...observed, ...followed };
    const maps = await selectMaps(studied, request, given, context);
    const { units, estimate } = await planWork(studied, maps, request, context);
    if (units.length === 0) throw nothingLeft(request, false);
    checkFits(units, estimate, request, caller);
    const { workers } = estimate;
    const tracks = {
      store: pointPath ?? scratch,
      writtenRows: request.pointName === undefined ? followed.rows : null,
    };
    const beams = await runUnits({ observed, units, workers, options: averaging, tracks, store }, context);
    if (beams.length === 0) throw nothingLeft(request, true);
    await rm(scratch, { recursive: true, force: true });
    const dictionary = toDictionary(maps);
    const inUse = observed.header.antennas.filter((_, id) => observed.observation.antennaIds.includes(id));
    const attributes = {
      ...provenance(output, FORMAT_VERSION),
      ...antennaAttributes(inUse),
      boresight_warnings: [...warnings],
    };
    const input = astrohackInput(request, given, { out, point: pointPath }, dictionary);
    await runBatch(context, 'holography.sealHolog', { store, beams, dictionary, attributes, input });
    const entries = beams.map(({ entry }) => entry);
    warnOfMapZero(entries, caller);
    return { path: out, pointPath, workers, beams: entries };
  });
}
