import type { Chunk, MethodName, Request, Result } from '@/api/methods';
import type { Options, OptionValues } from '@/api/options';
import type { EngineProfile } from './engine';

/** One run of a command. */
export interface Invocation<Declared extends Options> {
  /** The positional arguments, flat, already counted against the command's `usage`. */
  readonly args: readonly string[];
  readonly options: OptionValues<Declared>;
  readonly json: boolean;
  /** Aborted by Ctrl+C. */
  readonly signal: AbortSignal;
  /** Calls the service, showing progress and warnings on standard error. Throws its problem. */
  readonly call: <Name extends MethodName>(
    name: Name,
    request: Request<Name>,
    onChunk?: (chunk: Chunk<Name>) => void,
  ) => Promise<Result<Name>>;
  /** Prints the document under `--json`, and otherwise the text for people. */
  readonly print: (document: unknown, forPeople: () => string) => void;
}

export interface Command<Declared extends Options = Options> {
  /** One word, or two for a subcommand: `zarr read`. */
  readonly name: string;
  /** The arguments in commander's notation: `<store> [node]`, `<events...>`. */
  readonly usage: string;
  readonly summary: string;
  readonly engine?: EngineProfile;
  readonly options: Declared;
  run(invocation: Invocation<Declared>): Promise<void>;
}

/** Each file under commands/ that exports one of these as `command` becomes part of the program. Name it after the command. */
export function defineCommand<Declared extends Options>(command: Command<Declared>): Command<Declared> {
  return command;
}
