import { type Problem, toProblem } from '@/api/problem';

/** For the parts of a table, one of which may be unreadable while the others are sound. Bugs still throw. */
export function orProblem<T>(
  work: () => T,
): { value: T; problem?: undefined } | { value?: undefined; problem: Problem } {
  try {
    return { value: work() };
  } catch (error) {
    const problem = toProblem(error);
    if (problem.kind === 'bug') throw error;
    return { problem };
  }
}
