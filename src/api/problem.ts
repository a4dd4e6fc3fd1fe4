export type ProblemKind =
  /** The request itself is wrong; the command line exits with 2. */
  | 'usage'
  | 'not-found'
  /** The data are readable, but not what the job needs. */
  | 'invalid'
  /** The bytes are cut short or corrupt. */
  | 'damaged'
  | 'unsupported'
  | 'too-large'
  | 'exists'
  | 'forbidden'
  /** The machine prevented it: a full disk, a lost drive, a worker out of memory. */
  | 'system'
  | 'cancelled'
  | 'bug';

/** An expected failure. The message names the file, the cause and the remedy, in plain sentences. */
export interface Problem {
  readonly kind: ProblemKind;
  readonly message: string;
}

/** Thrown within one thread. Between threads and processes it travels as a `Reply`. */
export class ProblemError extends Error {
  override readonly name = 'ProblemError';
  readonly kind: ProblemKind;

  constructor(kind: ProblemKind, message: string, options?: ErrorOptions) {
    super(message, options);
    this.kind = kind;
  }
}

export type Reply<T> = { ok: true; value: T } | { ok: false; problem: Problem };

const NO_PERMISSION = 'permission was denied. Check its permissions, or choose another place';
const DRIVE_LOST = 'the drive did not answer. Check that it is still connected, then try again';
const SYSTEM_CAUSES: Record<string, readonly [ProblemKind, string]> = {
  ENOENT: ['not-found', 'there is no such file or folder. Check the path, and that its drive is connected'],
  ENOTDIR: ['not-found', 'part of the path is a file, not a folder. Check the path'],
  EISDIR: ['invalid', 'it is a folder where a file is needed. Name a file'],
  ENAMETOOLONG: ['usage', 'the name is too long. Choose a shorter one'],
  ELOOP: ['invalid', 'its symbolic links run in a circle. Mend the links'],
  EACCES: ['system', NO_PERMISSION],
  EPERM: ['system', NO_PERMISSION],
  EROFS: ['system', 'the drive is read-only. Choose a folder that can be written to'],
  ENOSPC: ['system', 'the disk is full. Free some space, or write to another drive'],
  EDQUOT: ['system', 'the disk quota is used up. Free some space, or write to another drive'],
  EFBIG: ['system', 'the file would be larger than this system allows. Write to another drive'],
  EMFILE: ['system', 'too many files are open. Use fewer workers, or raise the limit on open files'],
  EIO: ['system', DRIVE_LOST],
  ENODEV: ['system', DRIVE_LOST],
  ENXIO: ['system', DRIVE_LOST],
  ESTALE: ['system', DRIVE_LOST],
  ENOTCONN: ['system', DRIVE_LOST],
};

/** The `code` of a Node system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  const code: unknown = error instanceof Object && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}

/** Explains anything thrown. `subject` is the file to name when a system error does not name one. */
export function toProblem(error: unknown, subject = 'A file'): Problem {
  if (error instanceof ProblemError) return { kind: error.kind, message: error.message };
  const cause = SYSTEM_CAUSES[errorCode(error) ?? ''];
  if (cause) {
    const { path } = error as { path?: string };
    return { kind: cause[0], message: `${path ?? subject}: ${cause[1]}.` };
  }
  if (error instanceof Error && error.name === 'AbortError') {
    return { kind: 'cancelled', message: 'Cancelled.' };
  }
  const detail = error instanceof Error ? error.message : String(error);
  return { kind: 'bug', message: `Boresight met an internal error (${detail}). Please report it.` };
}

export async function attempt<T>(work: () => T | Promise<T>): Promise<Reply<T>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return { ok: false, problem: toProblem(error) };
  }
}

export function unwrap<T>(reply: Reply<T>): T {
  if (reply.ok) return reply.value;
  throw new ProblemError(reply.problem.kind, reply.problem.message);
}
