/** Loaded on first use, so that a worker starts quickly. Tasks are named `feature.name`. */
export const taskModules = {
  calibration: () => import('./calibration/tasks'),
  events: () => import('./events/tasks'),
  holography: () => import('./holography/tasks'),
  import: () => import('./import/tasks'),
  locit: () => import('./locit/tasks'),
  pointing: () => import('./pointing/tasks'),
  scan: () => import('./scan/tasks'),
  simulation: () => import('./simulation/tasks'),
  table: () => import('./table/tasks'),
  zarr: () => import('./zarr/tasks'),
};

type Modules = typeof taskModules;
type TableOf<Feature extends keyof Modules> = Awaited<ReturnType<Modules[Feature]>>['tasks'];

export type TaskName = { [Feature in keyof Modules]: keyof TableOf<Feature> }[keyof Modules];

type Task<Name extends TaskName> = {
  [Feature in keyof Modules]: Name extends keyof TableOf<Feature> ? TableOf<Feature>[Name] : never;
}[keyof Modules];

export type TaskInput<Name extends TaskName> = Task<Name> extends (input: infer I) => unknown ? I : never;
export type TaskOutput<Name extends TaskName> =
  Task<Name> extends (input: never) => infer O ? Awaited<O> : never;
