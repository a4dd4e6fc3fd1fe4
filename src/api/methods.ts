import type { z } from 'zod';
import { calibrationMethods } from './calibration/methods';
import { datasetsMethods } from './datasets/methods';
import { eventsMethods } from './events/methods';
import { filesMethods } from './files/methods';
import { holographyMethods } from './holography/methods';
import { importMethods } from './import/methods';
import { locitMethods } from './locit/methods';
import { pointingMethods } from './pointing/methods';
import { scanMethods } from './scan/methods';
import { simulationMethods } from './simulation/methods';
import { tableMethods } from './table/methods';
import { zarrMethods } from './zarr/methods';
import type { ChunkOf, ResultOf } from './method';

/** Every method, named `feature.name`. The feature is also the folder that implements it in service/. */
export const methods = {
  ...calibrationMethods,
  ...datasetsMethods,
  ...eventsMethods,
  ...filesMethods,
  ...holographyMethods,
  ...importMethods,
  ...locitMethods,
  ...pointingMethods,
  ...scanMethods,
  ...simulationMethods,
  ...tableMethods,
  ...zarrMethods,
};

export type MethodName = keyof typeof methods;
export type Request<Name extends MethodName> = z.input<(typeof methods)[Name]['request']>;
export type Result<Name extends MethodName> = ResultOf<(typeof methods)[Name]>;
export type Chunk<Name extends MethodName> = ChunkOf<(typeof methods)[Name]>;

export function isMethodName(name: unknown): name is MethodName {
  return typeof name === 'string' && Object.hasOwn(methods, name);
}
