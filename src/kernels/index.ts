// Addresses and sizes come from the caller, science/signal/kernels.ts: nothing here allocates.
export { addObservation, factorLower, invertLower } from './calibration/algebra';
export {
  filterLanes,
  findBursts,
  findEnvelopePeaks,
  placeFourRows,
  segmentPowers,
} from './calibration/traces';
export { formBeam, searchBeams } from './pointing/beam';
export { blockSpectra, correlateTwoPairs } from './pointing/correlate';
export { binEnvelope, stackEnvelopes } from './pointing/envelopes';
export { addPairMaps, findColumnPeaks } from './pointing/gather';
export { innerProducts, subtractProjections } from './projections';
export { placeNormalised, summariseRow, transformFourRows } from './rows';
export { powerOfFourRows, whitenFourRows } from './pointing/spectra';
