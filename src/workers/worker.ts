import { attempt, type Reply } from '@/api/problem';
import { taskModules } from './task-table';

/**
 * The entry of every thread. Inputs and outputs are cloned, and cloning a view copies the whole
 * buffer behind it: a task returns `slice()`s of large arrays, never `subarray()`s.
 */
export default function runTask({ name, input }: { name: string; input: unknown }): Promise<Reply<unknown>> {
  return attempt(async () => {
    const { tasks } = await taskModules[name.split('.')[0] as keyof typeof taskModules]();
    return (tasks as Record<string, (input: unknown) => unknown>)[name]!(input);
  });
}
