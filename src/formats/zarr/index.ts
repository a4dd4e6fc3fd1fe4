export { type ArrayValues, ZarrArray } from './array';
export { ZarrGroup, type ZarrNode } from './group';
export { type Selection, type Selector, type Slice, slice } from './indexing/selection';
export type { ReadOptions, Region, WriteOptions } from './indexing/transfer';
export { type JsonObject, parseJson, stringifyJson } from './json';
export { type ArrayOptions, type CompressorName } from './metadata/create';
export { createArray, createGroup, findNode, openArray, openGroup, openNode, type OpenOptions } from './open';
export type { Data, DataType, DtypeName, NumberArray, TypedArray } from './values/data-type';
export type { Values } from './values/to-data';
