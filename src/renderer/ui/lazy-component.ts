import { type ComponentType, lazy } from 'react';

/** A named export whose code is fetched when it is first shown. The nearest `Boundary` or `Tabs` shows the wait. */
export function lazyComponent<Module, Name extends keyof Module>(name: Name, load: () => Promise<Module>) {
  type Props = Module[Name] extends ComponentType<infer Given> ? Given : never;
  return lazy(async () => ({ default: (await load())[name] as ComponentType<Props> }));
}
