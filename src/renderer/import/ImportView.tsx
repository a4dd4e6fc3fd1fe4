import { Empty } from '../ui';
import type { ImportViewProps } from '../workspace';

export function ImportView({ paths }: ImportViewProps) {
  return <Empty>{paths.join(', ')}</Empty>;
}
