/** The presets that new arrays can be written with. */
export const COMPRESSORS = [
  'none',
  'zstd',
  'blosc-lz4',
  'blosc-zstd',
  'gzip',
  'zlib',
  'lz4',
  'bz2',
  'lzma',
] as const;
