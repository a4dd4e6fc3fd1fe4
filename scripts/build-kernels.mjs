// Compiles each src/kernels/NAME/index.ts to src/kernels/build/NAME.wasm.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { root, runNode } from './project.mjs';

// The two warnings concern 64-bit memory, and vectors that cross into JavaScript: neither occurs.
const FLAGS =
  '-O3 --noAssert --enable simd --runtime stub --use abort= --disableWarning 112 --disableWarning 201'.split(
    ' ',
  );

const kernels = join(root, 'src/kernels');
const sources = readdirSync(kernels, { recursive: true }).filter((file) => file.endsWith('.ts'));
const newestSourceMs = Math.max(...sources.map((file) => statSync(join(kernels, file)).mtimeMs));

for (const name of readdirSync(kernels)) {
  const entry = `src/kernels/${name}/index.ts`;
  const wasm = join(kernels, 'build', `${name}.wasm`);
  if (!existsSync(join(root, entry))) continue;
  if (existsSync(wasm) && statSync(wasm).mtimeMs > newestSourceMs) continue;
  runNode('node_modules/assemblyscript/bin/asc.js', [entry, '--outFile', wasm, ...FLAGS]);
}
