import { Empty } from '../ui';
import type { ViewProps } from '../workspace';

export function CalibrationView({ path }: ViewProps) {
  return <Empty>{path}</Empty>;
}
