import { ProblemError } from '@/api/problem';

const REMEDIES = {
  damaged: 'Copy the store again from its source.',
  unsupported: 'Rewrite it without that feature, with the program that made it.',
  'too-large': 'Rewrite it in smaller parts, with the program that made it.',
} as const;

/** A cause, found by code that does not know which file it is looking at. `explain` adds the rest. */
export class Fault extends Error {
  readonly kind: keyof typeof REMEDIES;

  constructor(kind: keyof typeof REMEDIES, cause: string) {
    super(cause);
    this.kind = kind;
  }
}

export const damaged = (cause: string): Fault => new Fault('damaged', cause);
export const unsupported = (feature: string): Fault =>
  new Fault('unsupported', `${feature} is not supported`);
export const tooLarge = (cause: string): Fault => new Fault('too-large', cause);

/** Turns a fault into a problem that names its subject and a remedy. Other errors pass unchanged. */
export function explain(error: unknown, subject: string): unknown {
  if (!(error instanceof Fault)) return error;
  const verb = error.kind === 'damaged' ? 'is damaged' : 'cannot be used';
  const message = `${subject} ${verb}: ${error.message}. ${REMEDIES[error.kind]}`;
  return new ProblemError(error.kind, message, { cause: error });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
