import { type ComponentType, lazy } from 'react';

/** A named export whose code is fetched when it is first shown. The nearest `Boundary` or `Tabs` shows the wait. */
export function lazyComponent<Name extends string, Props>(
  name: Name,
  load: () => Promise<Record<NoInfer<Name>, ComponentType<Props>>>,
) {
  return lazy(async () => ({ default: (await load())[name] }));
}
