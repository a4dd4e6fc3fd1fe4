export { readLabels } from './labels';
export { cfPacking, decodeNumbers, type Packing, readNumbers } from './packing';
export { holdsTimes, readUnixSeconds } from './time';
export { Axis, type Orientation } from './axes/axis';
export type { Coordinates } from './axes/coordinates';
export type { Coordinate, IndexOptions } from './axes/lookup';
export { type AxisOptions, dimensionsOf, readAxes, readAxis } from './axes/read';
