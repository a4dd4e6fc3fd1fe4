const MIB = 2 ** 20;

/** Set well above real use. docs/zarr.md states them. */
export const LIMITS = {
  metadataBytes: 64 * MIB,
  /** Lists, objects and their items in one metadata document. */
  metadataItems: 4_000_000,
  jsonDepth: 100,
  groupDepth: 64,
  dimensions: 32,
  /** One string or record of fixed size. */
  elementBytes: 16 * MIB,
  /** One chunk, decoded. */
  chunkBytes: 512 * MIB,
  /** One chunk or shard as stored, where it is read whole. */
  storedBytes: 768 * MIB,
  /** Elements in one chunk of strings, byte strings or records, each of which is an object in memory. */
  chunkObjects: 2 ** 24,
  chunksPerShard: 2 ** 22,
  /** Where the metadata do not give the decoded size, it may be this many times the stored size... */
  expansionRatio: 1000,
  /** ...or this much, whichever is more. */
  expansionBytes: 64 * MIB,
  /** The result of one read. */
  readBytes: 2047 * MIB,
} as const;

export const inMebibytes = (bytes: number): string => `${Math.ceil(bytes / MIB)} MiB`;

/** The most that stored bytes may decode to when nothing says how much they should. */
export function expansionLimit(storedBytes: number): number {
  return Math.min(LIMITS.chunkBytes, Math.max(LIMITS.expansionBytes, storedBytes * LIMITS.expansionRatio));
}
