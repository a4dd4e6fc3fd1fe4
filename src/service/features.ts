/** Loaded on first use, so that a command pays only for the feature that it runs. */
export const features = {
  calibration: () => import('./calibration/handlers'),
  datasets: () => import('./datasets/handlers'),
  events: () => import('./events/handlers'),
  files: () => import('./files/handlers'),
  holography: () => import('./holography/handlers'),
  import: () => import('./import/handlers'),
  locit: () => import('./locit/handlers'),
  pointing: () => import('./pointing/handlers'),
  scan: () => import('./scan/handlers'),
  simulation: () => import('./simulation/handlers'),
  table: () => import('./table/handlers'),
  zarr: () => import('./zarr/handlers'),
};
