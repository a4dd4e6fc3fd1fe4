import { type ComponentType, lazy } from 'react';
import type { DatasetKindName } from '@/api/datasets/methods';
import type { ViewProps } from './workspace';

function view<Name extends string>(
  name: Name,
  load: () => Promise<Record<NoInfer<Name>, ComponentType<ViewProps>>>,
) {
  return lazy(async () => ({ default: (await load())[name] }));
}

const LocitView = view('LocitView', () => import('./locit/LocitView'));
const HolographyView = view('HolographyView', () => import('./holography/HolographyView'));

/** The view of each kind of dataset, loaded when it is first needed. */
export const VIEWS: Record<
  DatasetKindName,
  { readonly title: string; readonly View: ComponentType<ViewProps> }
> = {
  events: { title: 'Events', View: view('EventsView', () => import('./events/EventsView')) },
  skymap: { title: 'Skymap', View: view('SkymapView', () => import('./skymap/SkymapView')) },
  scan: { title: 'Scan', View: view('ScanView', () => import('./scan/ScanView')) },
  calibration: {
    title: 'Calibration',
    View: view('CalibrationView', () => import('./calibration/CalibrationView')),
  },
  locit: { title: 'Gain phases', View: LocitView },
  position: { title: 'Positions', View: LocitView },
  point: { title: 'Pointing', View: HolographyView },
  holog: { title: 'Holography', View: HolographyView },
  table: { title: 'CASA table', View: view('TableView', () => import('./table/TableView')) },
  zarr: { title: 'Zarr', View: view('ExplorerView', () => import('./zarr/ExplorerView')) },
};

export const ImportView = lazy(async () => ({ default: (await import('./import/ImportView')).ImportView }));

export const CalibrateView = lazy(async () => ({
  default: (await import('./calibration/CalibrateView')).CalibrateView,
}));
