import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { root, runNode } from './project.mjs';

runNode('scripts/build-kernels.mjs');
runNode('node_modules/electron-vite/bin/electron-vite.js', ['build', '--logLevel', 'warn']);
if (!process.env.BORESIGHT_BUILD) runNode('scripts/build-library.mjs');
runNode('scripts/build-notices.mjs');
chmodSync(join(root, 'out/main/cli.cjs'), 0o755);
