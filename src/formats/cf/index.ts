export { readLabels } from './labels';
export { cfPacking, decodeNumbers, type Packing, readNumbers } from './packing';
export { holdsTimes, readUnixSeconds } from './time';
