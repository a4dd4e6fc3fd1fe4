// Addresses and sizes come from the caller, science/signal/kernels.ts: nothing here allocates.
export { formBeam, searchBeams } from './beam';
export { blockSpectra, correlateTwoPairs } from './correlate';
export { binEnvelope, stackEnvelopes } from './envelopes';
export { addPairMaps, findColumnPeaks } from './gather';
export { placeNormalised, summariseRow, transformFourRows } from './rows';
export { powerOfFourRows, whitenFourRows } from './spectra';
