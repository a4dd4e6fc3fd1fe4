import { Empty } from '../ui';
import type { ViewProps } from '../workspace';

export function TableView({ path }: ViewProps) {
  return <Empty>{path}</Empty>;
}
