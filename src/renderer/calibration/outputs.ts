import { call } from '../client';
import { besideDataset } from '../files';

/** A name beside an input that nothing has yet, so that no earlier calibration is replaced. */
export function outputBeside(path: string): Promise<string> {
  return call('calibration.freeName', { out: besideDataset(path, 'calibration.zarr') });
}

/** `run.calibration-2.zarr` after `run.calibration.zarr`; or, where `serve` may not write that, a name that it may. */
export function outputAfter(calibration: string): Promise<string> {
  return call('calibration.freeName', { out: calibration }).catch(() => outputBeside(calibration));
}

/** `run.geometry-2.csv` for `run.calibration-2.zarr`: a name that `serve` may write beside `run.zarr`. */
export function tableBeside(calibration: string, table: string): string {
  const renamed = calibration.replace(/\.calibration(-[^\\/]*)?\.zarr$/, `.${table}$1.csv`);
  return renamed === calibration ? besideDataset(calibration, `${table}.csv`) : renamed;
}
