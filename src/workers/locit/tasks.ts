import type { FitOptions, GainOptions } from '@/api/locit/options';
import type { AntennaGains, Gains, Positions, Solution } from '@/api/locit/types';
import { writeLocitAntenna, writeLocitHeader } from '@/datasets/locit/locit-store';
import { readPositionStore, writePositionHeader, writeSolution } from '@/datasets/locit/position-store';
import { apparentPlaces } from '@/science/locit/model';
import { reviewStored } from '@/science/locit/review';
import { solveAntenna } from '@/science/locit/solve';
import { readGains } from './gains';

interface Header {
  readonly folder: string;
  readonly input: Readonly<Record<string, unknown>>;
  readonly provenance: Readonly<Record<string, unknown>>;
}

async function readPositions(path: string): Promise<Positions> {
  const stored = await readPositionStore(path);
  const solutions = stored.solutions.map((solution): Solution => {
    if (!('bare' in solution)) return solution;
    const { antenna, ddi, bare } = solution;
    return { antenna, ddi, ...reviewStored(antenna, bare, stored.options) };
  });
  return { ...stored, solutions };
}

export const tasks = {
  'locit.readGains': (job: { path: string; isTable: boolean; options: GainOptions }) =>
    readGains(job.path, job.isTable, job.options),
  'locit.readPositions': readPositions,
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
