export { selectChannels } from './channels';
export { loadEventFilter, nothingSelected, selectEvents } from './events';
export { findEvent } from './find-event';
export { checkPairCount } from './pair-count';
export { coversAny, loadSourceCover, unusedSources } from './source-cover';
export { checkAttitude, loadKnownSources, selectionFiles } from './sources';
