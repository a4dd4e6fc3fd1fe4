// `npm run bench` runs every bench/NAME.bench.ts; `npm run bench -- NAME [ARGUMENT...]` runs one.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { installAndBuild, root } from './project.mjs';

const SUFFIX = '.bench.ts';
const known = readdirSync(join(root, 'bench'))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const [chosen, ...rest] = process.argv.slice(2);
if (chosen !== undefined && !known.includes(chosen)) {
  console.error(`There is no benchmark "${chosen}". Choose from: ${known.join(', ')}.`);
  process.exit(2);
}

installAndBuild();
const { bundleForNode } = await import('./bundle.mjs');
const failed = [];
for (const name of chosen === undefined ? known : [chosen]) {
  console.log(`\n== ${name} ==`);
  const script = await bundleForNode(join(root, 'bench', name + SUFFIX));
  const { status } = spawnSync(process.execPath, [script, ...rest], { cwd: root, stdio: 'inherit' });
  if (status !== 0) failed.push(name);
}
if (failed.length > 0) {
  console.error(`\nFailed or missed a target: ${failed.join(', ')}`);
  process.exitCode = 1;
}
