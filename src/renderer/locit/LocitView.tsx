import type { ViewProps } from '../workspace';
import { FitView } from './FitView';
import { StoredView } from './StoredView';

export function LocitView({ path, kind }: ViewProps) {
  return kind === 'position' ? <StoredView path={path} /> : <FitView path={path} />;
}
