export { selectChannels } from './channels';
export { loadEventFilter, nothingSelected, selectEvents } from './events';
export { findEvent } from './find-event';
export { checkAttitude, loadKnownSources, selectionFiles } from './sources';
