#!/usr/bin/env node
import { CommanderError } from 'commander';
import { errorCode, toProblem } from '@/api/problem';
import { printDiagnostic } from './output';
import { runProgram } from './program';

const EXIT_PREVENTED = 1;
const EXIT_USAGE = 2;

function report(error: unknown): number {
  // Commander has already printed its own complaint, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_USAGE;
  const { kind, message } = toProblem(error, 'Standard output');
  printDiagnostic(message);
  return kind === 'usage' ? EXIT_USAGE : EXIT_PREVENTED;
}

// Writes to a pipe would otherwise queue in memory, without bound, behind a slow reader.
(process.stdout as { _handle?: { setBlocking?: (on: boolean) => void } })._handle?.setBlocking?.(true);

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on('error', (error) => process.exit(errorCode(error) === 'EPIPE' ? 0 : report(error)));

// If the process ran out of things to wait for before the command ended, that would be no success.
process.exitCode = EXIT_PREVENTED;
runProgram(process.argv.slice(2)).then(
  () => (process.exitCode = 0),
  (error: unknown) => (process.exitCode = report(error)),
);
