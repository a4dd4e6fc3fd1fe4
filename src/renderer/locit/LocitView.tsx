import { Empty } from '../ui';
import type { ViewProps } from '../workspace';

export function LocitView({ path }: ViewProps) {
  return <Empty>{path}</Empty>;
}
