import type { MappedResult } from '@/api/pointing/methods';
import type { PointingResult, SkyGrid } from '@/api/pointing/types';
import { createGroup, type JsonObject, type ZarrGroup } from '@/formats/zarr';
import { wrapDeg } from '@/science/geometry/vectors';
import { writeVariable } from '../events/write-instrument';

export interface SkymapLayout {
  readonly eventCount: number;
  readonly pols: readonly (string | null)[];
  readonly grid: SkyGrid;
  readonly attributes: JsonObject;
}

const DEGREES = { attributes: { units: 'degree' } };

/** The dimensions that lead each map: `event` and `pol`, each only where there are several. */
type Leading = readonly (readonly [name: string, size: number])[];

/** Maps come in the order of results: by event, then by polarisation. */
export async function writeSkymapStore(
  folder: string,
  layout: SkymapLayout,
  maps: AsyncIterable<MappedResult>,
): Promise<void> {
  const { eventCount, pols, grid } = layout;
  const leading = (
    [
      ['event', eventCount],
      ['pol', pols.length],
    ] as const
  ).filter(([, size]) => size > 1);
  const group = await createGroup(folder, { attributes: layout.attributes });
  const [rows, columns] = [grid.thetaDeg.length, grid.phiDeg.length];
  const perMap = (name: string, dtype: 'float32' | 'uint32', inner: Leading) =>
    group.createArray(name, {
      dtype,
      shape: [...leading, ...inner].map(([, size]) => size),
      chunkShape: [...leading.map(() => 1), ...inner.map(([, size]) => size)],
      dimensionNames: [...leading, ...inner].map(([dimension]) => dimension),
    });
  const sum = await perMap('sum', 'float32', [
    ['theta', rows],
    ['phi', columns],
  ]);
  const pairs = await perMap('pairs', 'uint32', [['phi', columns]]);

  const results: PointingResult[] = [];
  for await (const { result, map } of maps) {
    const place = { event: Math.floor(results.length / pols.length), pol: results.length % pols.length };
    const selection = leading.map(([name]) => place[name]);
    // A sum over no pairs is 0, and `pairs` says where that is so. An event that could not be mapped is NaN.
    await sum.write(selection, map?.values.map((node) => node || 0) ?? NaN);
    await pairs.write(selection, map?.coverage ?? 0);
    results.push(result);
  }
  await writeVariable(group, 'theta', ['theta'], grid.thetaDeg, DEGREES);
  await writeVariable(
    group,
    'phi',
    ['phi'],
    grid.phiDeg.map((phi) => Number(wrapDeg(phi).toFixed(9))),
    DEGREES,
  );
  await writeResults(group, layout, leading, results);
  await group.consolidate();
}

async function writeResults(
  group: ZarrGroup,
  { pols }: SkymapLayout,
  leading: Leading,
  results: readonly PointingResult[],
): Promise<void> {
  const names = leading.map(([name]) => name);
  const only = (name: string) => names.filter((dimension) => dimension === name);
  const events = results.filter((_, at) => at % pols.length === 0);
  await writeVariable(
    group,
    'event',
    only('event'),
    events.map(({ event }) => event),
    { whole: true },
  );
  await writeVariable(
    group,
    'run',
    only('event'),
    events.map(({ run }) => run ?? NaN),
    { whole: true },
  );
  await writeVariable(
    group,
    'pol',
    only('pol'),
    pols.map((pol) => pol ?? ''),
  );

  const innerSizes = leading.slice(1).map(([, size]) => size);
  const angles = {
    peak_phi: 'phi',
    peak_theta: 'theta',
    phi_error: 'phiError',
    theta_error: 'thetaError',
  } as const;
  for (const [name, field] of Object.entries(angles)) {
    await writeVariable(
      group,
      name,
      names,
      results.map((result) => result[field] ?? NaN),
      { innerSizes, ...DEGREES },
    );
  }
  await writeVariable(
    group,
    'peak',
    names,
    results.map(({ peak }) => peak ?? NaN),
    { innerSizes },
  );
  await writeVariable(
    group,
    'result',
    names,
    results.map((result) => JSON.stringify(result)),
    { innerSizes },
  );
}
