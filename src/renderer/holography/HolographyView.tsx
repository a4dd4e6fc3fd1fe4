import { Empty } from '../ui';
import type { ViewProps } from '../workspace';

export function HolographyView({ path }: ViewProps) {
  return <Empty>{path}</Empty>;
}
