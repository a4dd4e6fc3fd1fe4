import { fileURLToPath } from 'node:url';

/** What every build of the source needs: the app, the tests and the benchmarks. */
export const shared = {
  resolve: { alias: { '@': fileURLToPath(new URL('./src', import.meta.url)) } },
  assetsInclude: ['**/*.wasm'],
};
