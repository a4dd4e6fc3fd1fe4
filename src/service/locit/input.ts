import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { GainSummary } from '@/api/locit/methods';
import type { GainOptions } from '@/api/locit/options';
import type { Gains } from '@/api/locit/types';
import { ProblemError } from '@/api/problem';
import type { Context } from '../handler';
import { admitTable } from '../table/admit';

export type InputKind = 'table' | 'locit' | 'position';

const NAMES = { table: 'a CASA gain table', locit: 'a .locit.zarr', position: 'a .position.zarr' };

export async function inputKind(path: string, accepted: readonly InputKind[]): Promise<InputKind> {
  // The registry would load the Zarr layer, which a fit of a table does not need.
  if (accepted.includes('table') && existsSync(join(path, 'table.dat'))) return 'table';
  const found = await (await import('@/datasets/registry')).recogniseDataset(path);
  const kind = accepted.find((candidate) => candidate === found);
  if (kind) return kind;
  const remedy =
    found === 'zarr'
      ? "If a newer astrohack wrote it, its layout is unknown: use the gain table. Otherwise name the dataset's own folder."
      : "Name the dataset's own folder.";
  throw new ProblemError(
    'invalid',
    `${path} is not ${accepted.map((name) => NAMES[name]).join(' or ')}. ${remedy}`,
  );
}

export async function loadGains(
  path: string,
  { ant, ddi, compat }: GainOptions,
  context: Context,
): Promise<Gains> {
  const isTable = (await inputKind(path, ['table', 'locit'])) === 'table';
  if (isTable) await admitTable(path, context);
  const gains = await context.pool.run(
    'locit.readGains',
    { path, isTable, options: { ant, ddi, compat } },
    { signal: context.signal },
  );
  gains.warnings.forEach(context.warn);
  return gains;
}

export function summaryOf({ observation, antennas }: Gains): GainSummary {
  const windows = antennas.flatMap((gains) => gains.windows);
  const phases = windows.flatMap((window) => window.phases);
  return {
    telescope: observation.telescope,
    referenceAntenna: observation.referenceAntenna,
    antennas: antennas.map(({ antenna }) => antenna.name),
    windows: [...new Map(windows.map(({ ddi, frequencyHz }) => [ddi, { ddi, frequencyHz }])).values()],
    polarisations: observation.polarisations,
    sources: new Set(phases.flatMap(({ fieldId }) => [...new Set(fieldId)])).size,
    samples: phases.reduce((total, { timeMjd }) => total + timeMjd.length, 0),
  };
}
