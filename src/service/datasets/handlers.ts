import type { datasetsMethods } from '@/api/datasets/methods';
import { describeDataset, recogniseDataset } from '@/datasets/registry';
import type { Handlers } from '../handler';

export const handlers: Handlers<typeof datasetsMethods> = {
  'datasets.recognise': ({ path }) => recogniseDataset(path),
  'datasets.info': ({ path }) => describeDataset(path),
};
