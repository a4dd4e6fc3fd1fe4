import { basename, join } from 'node:path';
import { build } from 'vite';
import { root } from './project.mjs';

/** Bundles a TypeScript program, with what it imports from src/, and returns the script to run. */
export async function bundleForNode(entry) {
  const outDir = join(root, '.cache/bundles', basename(entry));
  await build({
    configFile: join(root, 'vitest.config.ts'),
    root,
    logLevel: 'warn',
    build: { ssr: entry, outDir, rollupOptions: { output: { entryFileNames: 'index.mjs' } } },
  });
  return join(outDir, 'index.mjs');
}
