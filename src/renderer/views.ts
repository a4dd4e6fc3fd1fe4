import type { ComponentType } from 'react';
import type { DatasetKindName } from '@/api/datasets/methods';
import { lazyComponent } from './ui';
import type { ViewProps } from './workspace';

const LocitView = lazyComponent('LocitView', () => import('./locit/LocitView'));
const HolographyView = lazyComponent('HolographyView', () => import('./holography/HolographyView'));

/** The view of each kind of dataset, loaded when it is first needed. */
export const VIEWS: Record<
  DatasetKindName,
  { readonly title: string; readonly View: ComponentType<ViewProps> }
> = {
  events: { title: 'Events', View: lazyComponent('EventsView', () => import('./events/EventsView')) },
  skymap: { title: 'Skymap', View: lazyComponent('SkymapView', () => import('./skymap/SkymapView')) },
  scan: { title: 'Scan', View: lazyComponent('ScanView', () => import('./scan/ScanView')) },
  calibration: {
    title: 'Calibration',
    View: lazyComponent('CalibrationView', () => import('./calibration/CalibrationView')),
  },
  locit: { title: 'Gain phases', View: LocitView },
  position: { title: 'Positions', View: LocitView },
  point: { title: 'Pointing', View: HolographyView },
  holog: { title: 'Holography', View: HolographyView },
  table: { title: 'CASA table', View: lazyComponent('TableView', () => import('./table/TableView')) },
  zarr: { title: 'Zarr', View: lazyComponent('ExplorerView', () => import('./zarr/ExplorerView')) },
};

export const ImportView = lazyComponent('ImportView', () => import('./import/ImportView'));
export const CalibrateView = lazyComponent('CalibrateView', () => import('./calibration/CalibrateView'));
