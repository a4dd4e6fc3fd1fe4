import { Command as Program } from 'commander';
import { VERSION } from '@/api/version';
import type { Command } from './command';
import { flagsFor } from './flags';
import { invoke } from './invoke';

const modules = import.meta.glob<{ command?: Command }>('./commands/**/*.ts', { eager: true });

const GROUP_SUMMARIES: Record<string, string> = { zarr: 'Read, copy, change and check any Zarr store.' };

export function createProgram(): Program {
  const program = new Program('boresight')
    .description('Point and calibrate radio antenna arrays.')
    .version(VERSION)
    .exitOverride();
  for (const { command } of Object.values(modules)) {
    if (command) addCommand(program, command);
  }
  return program;
}

function addCommand(program: Program, command: Command): void {
  const [first, second] = command.name.split(' ') as [string, string?];
  const added = second ? group(program, first).command(second) : program.command(first);
  added.description(command.summary);
  if (command.usage) added.arguments(command.usage);
  for (const [name, option] of Object.entries(command.options)) {
    for (const flag of flagsFor(name, option)) added.addOption(flag);
  }
  added.option('--json', 'Print one JSON document on standard output.');
  added.action(() => invoke(command, added.args, added.opts()));
}

function group(program: Program, name: string): Program {
  const existing = program.commands.find((command) => command.name() === name);
  return existing ?? program.command(name).description(GROUP_SUMMARIES[name] ?? '');
}
