import { Empty } from '../ui';
import type { ViewProps } from '../workspace';

export function ExplorerView({ path }: ViewProps) {
  return <Empty>{path}</Empty>;
}
