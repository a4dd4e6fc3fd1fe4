import { join } from 'node:path';
import { type GainOptions, gainOptions } from '@/api/locit/options';
import type { Gains, Positions } from '@/api/locit/types';
import { pickOptions } from '@/api/options';
import { antennaFolders, FORMAT_VERSION } from '@/datasets/locit/layout';
import { type StoreOutput, writeStore } from '@/datasets/output';
import { provenance } from '@/datasets/provenance';
import type { Context } from '../handler';
import { type FitRequest, workersFor } from './fit';

interface Destination {
  readonly path: string;
  readonly out: string;
  readonly overwrite: boolean;
}

/** As astrohack records its arguments. */
function selectionOf({ ant, ddi }: GainOptions) {
  const isAll = (labels: readonly string[] | undefined) =>
    !labels?.length || labels.some((label) => /^all$/i.test(label));
  return { ant: isAll(ant) ? 'all' : ant, ddi: isAll(ddi) ? 'all' : ddi?.map(Number) };
}

async function finish(
  batches: AsyncIterable<unknown>,
  total: number,
  unit: string,
  { progress }: Context,
): Promise<void> {
  const written = [];
  for await (const batch of batches) progress({ done: written.push(batch), total, unit, stage: 'Writing' });
}

export function writeGains(
  request: Destination & GainOptions,
  gains: Gains,
  context: Context,
): Promise<void> {
  const { path, out, overwrite } = request;
  const { pool, signal } = context;
  const output: StoreOutput = {
    kind: 'locit',
    out,
    overwrite,
    inputs: [path],
    options: pickOptions(gainOptions, request),
    signal,
  };
  const input = { cal_table: path, locit_name: out, ...selectionOf(request), overwrite };
  const folders = antennaFolders(gains.antennas.map(({ antenna }) => antenna));
  const { polarisations } = gains.observation;
  return writeStore(output, async (root) => {
    const jobs = gains.antennas.map((one) => ({
      folder: join(root, folders.get(one.antenna.name)!),
      gains: one,
      polarisations,
    }));
    await finish(
      pool.map('locit.writeGains', jobs, { signal, workers: 1 }),
      jobs.length,
      'antennas',
      context,
    );
    await pool.run(
      'locit.writeGainsHeader',
      { folder: root, gains, input, provenance: provenance(output, FORMAT_VERSION) },
      { signal },
    );
  });
}

export function writePositions(
  request: Destination & FitRequest,
  positions: Positions,
  context: Context,
): Promise<void> {
  const { path, out, overwrite, parallel } = request;
  const { pool, signal } = context;
  const { options, solutions } = positions;
  const output: StoreOutput = { kind: 'position', out, overwrite, inputs: [path], options, signal };
  const input = {
    locit_name: path,
    position_name: out,
    elevation_limit: options.elevationLimit,
    polarization: options.polarization,
    fit_engine: options.fitEngine.replace('-', ' '),
    fit_kterm: options.fitKterm,
    fit_delay_rate: options.fitDelayRate,
    ...selectionOf(options),
    combine_ddis: options.combineDdis,
    parallel,
    overwrite,
  };
  const folders = antennaFolders(solutions.map(({ antenna }) => antenna));
  return writeStore(output, async (root) => {
    const jobs = solutions.map((solution) => ({
      folder: join(root, folders.get(solution.antenna.name)!),
      solution,
      options,
    }));
    await finish(
      pool.map('locit.writeSolution', jobs, { signal, workers: workersFor(request) }),
      jobs.length,
      'solutions',
      context,
    );
    const unsolved = { ...positions, solutions: solutions.filter(({ fit }) => !fit) };
    const header = {
      folder: root,
      positions: unsolved,
      input,
      provenance: provenance(output, FORMAT_VERSION),
    };
    await pool.run('locit.writePositionsHeader', header, { signal });
  });
}
