import type { z } from 'zod';
import type { ChunkOf, Method, MethodTable, ResultOf } from './method';

/**
 * Every method, named `feature.name`. The feature is also the folder that implements it in service/.
 * Each table is loaded on first use, since building all the schemas would slow every command's start.
 */
const tables = {
  calibration: async () => (await import('./calibration/methods')).calibrationMethods,
  datasets: async () => (await import('./datasets/methods')).datasetsMethods,
  events: async () => (await import('./events/methods')).eventsMethods,
  files: async () => (await import('./files/methods')).filesMethods,
  holography: async () => (await import('./holography/methods')).holographyMethods,
  import: async () => (await import('./import/methods')).importMethods,
  locit: async () => (await import('./locit/methods')).locitMethods,
  pointing: async () => (await import('./pointing/methods')).pointingMethods,
  scan: async () => (await import('./scan/methods')).scanMethods,
  simulation: async () => (await import('./simulation/methods')).simulationMethods,
  table: async () => (await import('./table/methods')).tableMethods,
  zarr: async () => (await import('./zarr/methods')).zarrMethods,
};

export type Feature = keyof typeof tables;
type TableOf<Name extends Feature> = Awaited<ReturnType<(typeof tables)[Name]>>;
/** The intersection of all the tables. */
type Methods = { [Name in Feature]: (table: TableOf<Name>) => void }[Feature] extends (
  table: infer All extends MethodTable,
) => void
  ? All
  : never;

export type MethodName = keyof Methods;
export type Request<Name extends MethodName> = z.input<Methods[Name]['request']>;
export type Result<Name extends MethodName> = ResultOf<Methods[Name]>;
export type Chunk<Name extends MethodName> = ChunkOf<Methods[Name]>;

/** Null if there is no method of that name. */
export async function findMethod(name: string): Promise<{ feature: Feature; method: Method } | null> {
  const feature = name.split('.')[0] as Feature;
  const table: MethodTable = Object.hasOwn(tables, feature) ? await tables[feature]() : {};
  return Object.hasOwn(table, name) ? { feature, method: table[name]! } : null;
}
