import { Command as Program } from 'commander';
import { VERSION } from '@/api/version';
import type { Command } from './command';
import { flagsFor } from './flags';
import { invoke } from './invoke';

const modules = import.meta.glob<{ command?: Command }>('./commands/**/*.ts');

const GROUP_SUMMARIES: Record<string, string> = { zarr: 'Read, copy, change and check any Zarr store.' };

/** A command's file bears its name, so that it can be loaded alone. Help and mistakes need them all. */
async function commandsFor([first = '']: readonly string[]): Promise<Command[]> {
  const load = async (paths: string[]) =>
    (await Promise.all(paths.map((path) => modules[path]!()))).flatMap(({ command }) => command ?? []);
  const paths = Object.keys(modules);
  const isGroup = Object.hasOwn(GROUP_SUMMARIES, first);
  const likely = await load(paths.filter((path) => path.includes(isGroup ? `/${first}/` : `/${first}.ts`)));
  return likely.some(({ name }) => name.split(' ')[0] === first) ? likely : load(paths);
}

export async function runProgram(args: readonly string[]): Promise<void> {
  const program = new Program('boresight')
    .description('Point and calibrate radio antenna arrays.')
    .version(VERSION)
    .exitOverride();
  for (const command of await commandsFor(args)) addCommand(program, command);
  await program.parseAsync(args, { from: 'user' });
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
