import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** What each layer may import besides itself and `api`. See docs/architecture.md. */
const MAY_IMPORT = {
  api: [],
  main: ['service'],
  cli: ['service'],
  service: ['workers', 'datasets'],
  workers: ['datasets', 'science'],
  datasets: ['formats', 'science/geometry'],
  formats: [],
  science: ['kernels'],
  kernels: [],
  library: ['formats', 'datasets'],
  renderer: ['science/geometry'],
  preload: [],
};
const WITHOUT_NODE = ['api', 'science', 'renderer', 'preload'];
const WITH_ELECTRON = ['main', 'preload'];

function layerRules([layer, allowed]) {
  const layers = Object.keys(MAY_IMPORT).join('|');
  const permitted = [layer, 'api', ...allowed].join('|');
  const patterns = [
    {
      regex: `^(@/|(\\.\\./)+)(?!(${permitted})(/|$))(${layers})(/|$)`,
      message: `${layer} may import only ${['api', ...allowed].join(', ')}.`,
    },
  ];
  if (WITHOUT_NODE.includes(layer)) patterns.push({ regex: '^node:', message: `${layer} does no I/O.` });
  if (!WITH_ELECTRON.includes(layer)) {
    patterns.push({ regex: '^electron$', message: 'Only main and preload import Electron.' });
  }
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['out', 'dist', '.cache', 'src/kernels/build'] },
  js.configs.recommended,
  {
    files: ['**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommended],
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: ['src/kernels/**'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      // With noUncheckedIndexedAccess, `!` is how a loop says that its index is within bounds.
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  { files: ['src/renderer/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  { ignores: ['src/**'], languageOptions: { globals: globals.node } },
  { rules: { eqeqeq: 'error' } },
  Object.entries(MAY_IMPORT).map(layerRules),
);
