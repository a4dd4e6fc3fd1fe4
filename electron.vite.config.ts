import { defineConfig } from 'electron-vite';
import { shared } from './vite.shared.ts';

const commonJs = {
  format: 'cjs',
  entryFileNames: '[name].cjs',
  chunkFileNames: '[name]-[hash].cjs',
} as const;

export default defineConfig({
  main: {
    ...shared,
    build: {
      target: 'node18',
      rollupOptions: { input: { cli: 'src/cli/index.ts' }, output: commonJs },
    },
  },
});
