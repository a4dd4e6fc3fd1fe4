import { openDataset, type ViewProps } from '../workspace';
import { StoredCalibration } from './StoredCalibration';

export function CalibrationView({ path }: ViewProps) {
  return <StoredCalibration path={path} onRefitted={(next) => void openDataset(next, { replacing: path })} />;
}
