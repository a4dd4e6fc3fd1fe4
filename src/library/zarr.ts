// The published entry, `boresight/zarr`. docs/library.md describes it.
export { ProblemError, type ProblemKind } from '@/api/problem';
export * from '@/formats/cf';
export { findCalendar } from '@/formats/cf/calendar';
export * from '@/formats/zarr';
export type {
  ArrayCodec,
  BytesCodec,
  ChunkSpec,
  Codec,
  CodecFactory,
  ElementCodec,
} from '@/formats/zarr/codecs/codec';
export { registerCodec } from '@/formats/zarr/codecs/registry';
export { findRefs, type Ref, RefError, resolveRef } from '@/formats/zarr/ref';
export { REF_CONVENTION } from '@/formats/zarr/ref-convention';
export { FolderStore } from '@/formats/zarr/stores/folder';
export { type HttpOptions, HttpStore } from '@/formats/zarr/stores/http';
export { MemoryStore } from '@/formats/zarr/stores/memory';
export type { Store } from '@/formats/zarr/stores/store';
export { writeZip } from '@/formats/zarr/stores/write-zip';
export { ZipStore } from '@/formats/zarr/stores/zip';
export { asDataset, type Kind, openDataset, registerKind, writeDataset } from './kinds';
export { fromZarritaStore } from './zarrita-store';
