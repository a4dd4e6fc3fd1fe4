// Compiles src/kernels/index.ts to src/kernels/build/kernels.wasm, unless that is up to date.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { root, runNode } from './project.mjs';

// The two warnings concern 64-bit memory, and vectors that cross into JavaScript: neither occurs.
const FLAGS =
  '-O3 --noAssert --enable simd --runtime stub --use abort= --disableWarning 112 --disableWarning 201'.split(
    ' ',
  );

const kernels = join(root, 'src/kernels');
const wasm = join(kernels, 'build/kernels.wasm');
const sources = readdirSync(kernels, { recursive: true }).filter((file) => file.endsWith('.ts'));
const newestSourceMs = Math.max(...sources.map((file) => statSync(join(kernels, file)).mtimeMs));

if (!existsSync(wasm) || statSync(wasm).mtimeMs <= newestSourceMs) {
  runNode('node_modules/assemblyscript/bin/asc.js', ['src/kernels/index.ts', '--outFile', wasm, ...FLAGS]);
}
