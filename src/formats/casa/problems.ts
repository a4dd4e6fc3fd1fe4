import { ProblemError } from '@/api/problem';

export function damaged(path: string, cause: string): ProblemError {
  return new ProblemError(
    'damaged',
    `${path} is damaged: ${cause}. Copy the whole table again from its source.`,
  );
}

export function unsupported(subject: string, feature: string): ProblemError {
  return new ProblemError(
    'unsupported',
    `${subject} uses ${feature}, which is unsupported. Make a plain copy of the table with CASA or casacore.`,
  );
}
