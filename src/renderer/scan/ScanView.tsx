import { Empty } from '../ui';
import type { ViewProps } from '../workspace';

export function ScanView({ path }: ViewProps) {
  return <Empty>{path}</Empty>;
}
