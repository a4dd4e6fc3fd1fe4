import type { FitOptions, GainOptions } from '@/api/locit/options';
import type { AntennaGains, Gains, Positions, Solution } from '@/api/locit/types';
import { readGainTable } from '@/datasets/locit/gain-table';
import { writeLocitAntenna, writeLocitHeader } from '@/datasets/locit/write-locit';
import { writePositionHeader, writeSolution } from '@/datasets/locit/write-positions';
import { apparentPlaces } from '@/science/locit/locate';
import { rereference } from '@/science/locit/rereference';
import { solveAntenna } from '@/science/locit/solve';

/** Loading the Zarr layer would take a good part of the time of a whole fit from a gain table. */
const stores = () => import('./stores');

interface Header {
  readonly folder: string;
  readonly input: Readonly<Record<string, unknown>>;
  readonly provenance: Readonly<Record<string, unknown>>;
}

export const tasks = {
  'locit.readGains': (job: { path: string; isTable: boolean; options: GainOptions }) =>
    job.isTable
      ? rereference(readGainTable(job.path, job.options))
      : stores().then(({ readGains }) => readGains(job.path, job.options)),
  'locit.readPositions': async (path: string) => (await stores()).readPositions(path),
  'locit.solve': solveAntenna,
  'locit.writeGainsHeader': ({ folder, ...header }: Header & { gains: Gains }) =>
    writeLocitHeader(folder, { ...header, places: apparentPlaces(header.gains.observation) }),
  'locit.writeGains': (job: { folder: string; gains: AntennaGains; polarisations: readonly string[] }) =>
    writeLocitAntenna(job.folder, job.gains, job.polarisations),
  'locit.writePositionsHeader': (job: Header & { positions: Positions }) =>
    writePositionHeader(job.folder, job.positions, job.input, job.provenance),
  'locit.writeSolution': (job: { folder: string; solution: Solution; options: FitOptions }) =>
    writeSolution(job.folder, job.solution, job.options),
};
