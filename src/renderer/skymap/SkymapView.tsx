import { Empty } from '../ui';
import type { ViewProps } from '../workspace';

export function SkymapView({ path }: ViewProps) {
  return <Empty>{path}</Empty>;
}
