import { once } from 'node:events';
import { option, workerOptions } from '@/api/options';
import { value } from '@/api/values';
import { defineCommand } from '../command';
import { printDiagnostic } from '../output';

export const command = defineCommand({
  name: 'serve',
  usage: '[paths...]',
  summary: 'Show the app in a browser. It reaches only the given paths; with none, an example run.',
  options: {
    port: option(value.integer({ min: 0, max: 65535 }), {
      help: 'The port to listen on, on this machine only.',
      otherwise: 'any free port',
    }),
    ...workerOptions,
  },
  async run({ args, options: { port = 0, workers }, call, print, signal }) {
    const paths = args.length > 0 ? args : [await call('files.example', {})];
    const { serve } = await import('@/service/serve/server');
    const server = await serve({ paths, port, workers });
    print({ url: server.url }, () => server.url);
    printDiagnostic('Open that address in a browser. Ctrl+C stops the server.');
    if (!signal.aborted) await once(signal, 'abort');
    await server.close();
  },
});
