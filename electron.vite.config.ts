import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import { shared } from './vite.shared.ts';

const commonJs = {
  format: 'cjs',
  exports: 'named',
  entryFileNames: '[name].cjs',
  chunkFileNames: '[name]-[hash].cjs',
} as const;

/** The optional native helpers of ws; and jsroot's own zstd, downloads and scripts, which we do not use. */
const NEVER_LOADED = [
  'bufferutil',
  'utf-8-validate',
  '@oneidentity/zstd-js',
  /\/base\/zstd\.mjs$/,
  'xhr2',
  'tmp',
];

/** zstddec fetches its own inlined bytes if it can, and a thread's first `fetch` loads Node's HTTP client: 60 ms. */
const zstdWithoutFetch = {
  name: 'zstd-without-fetch',
  transform: {
    filter: { id: /node_modules\/zstddec\// },
    handler: (code: string) => code.replace('typeof fetch !== "undefined"', 'false'),
  },
};

const main = {
  ...shared,
  plugins: [zstdWithoutFetch],
  build: {
    target: 'node18',
    rollupOptions: {
      input: { index: 'src/main/index.ts', cli: 'src/cli/index.ts' },
      external: NEVER_LOADED,
      checks: { pluginTimings: false },
      output: commonJs,
    },
  },
};

const preload = { ...shared, build: { target: 'node18', rollupOptions: { output: commonJs } } };

const renderer = {
  ...shared,
  plugins: [react()],
  build: {
    target: 'chrome114',
    minify: true,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1500,
    reportCompressedSize: false,
    rollupOptions: { checks: { pluginTimings: false } },
  },
};

// BORESIGHT_BUILD=main rebuilds only the command line, the service and the workers.
export default defineConfig(process.env.BORESIGHT_BUILD === 'main' ? { main } : { main, preload, renderer });
