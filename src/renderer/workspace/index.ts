export { type Shortcut, useShortcuts } from './shortcuts';
export { type ImportViewProps, openDataset, openPaths, type ViewProps } from './tabs';
export { notify, reportProblem } from './toasts';
export { useViewState } from './view-state';
