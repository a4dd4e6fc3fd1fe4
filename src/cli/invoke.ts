import { z } from 'zod';
import { optionShape } from '@/api/options';
import { unwrap } from '@/api/problem';
import { Service } from '@/service/service';
import type { Command } from './command';
import { tuneEngine } from './engine';
import { printText, toJson } from './output';
import { ProgressDisplay } from './progress';

/** Runs a command with a service of its own. The first Ctrl+C cancels cleanly; a second ends it. */
export async function invoke(
  command: Command,
  args: string[],
  flags: Record<string, unknown>,
): Promise<void> {
  const options = z.object(optionShape(command.options)).parse(flags);
  if (command.engine) tuneEngine(command.engine);
  const json = flags.json === true;
  const service = new Service({ workers: options.workers as number | undefined });
  const cancel = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => cancel.abort());
  try {
    await command.run({
      args,
      options,
      json,
      signal: cancel.signal,
      print(document, forPeople) {
        if (json) process.stdout.write(`${toJson(document)}\n`);
        else printText(forPeople());
      },
      async call(name, request, onChunk) {
        const display = new ProgressDisplay();
        const reply = await service.call(name, request, {
          signal: cancel.signal,
          onEvent(event) {
            if (event.type === 'progress') display.update(event.progress);
            else if (event.type === 'warning') display.warn(event.message);
            else onChunk?.(event.chunk);
          },
        });
        display.stop();
        return unwrap(reply);
      },
    });
  } finally {
    await service.close();
  }
}
