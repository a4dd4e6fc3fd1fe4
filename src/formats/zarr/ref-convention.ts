// Apart from ref.ts, so that naming the convention loads no reader.

/** For a node's `zarr_conventions` attribute. */
export const REF_CONVENTION = { name: 'ref', uuid: 'd89b30cf-ed8c-43d5-9a16-b492f0cd8786' };
