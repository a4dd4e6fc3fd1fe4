import { Empty } from '../ui';
import type { ViewProps } from '../workspace';

export function EventsView({ path }: ViewProps) {
  return <Empty>{path}</Empty>;
}
