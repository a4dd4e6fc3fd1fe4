// npm runs this before it packs, and when it installs from a git URL.
import { cpSync, lstatSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { installAndBuild, root } from './project.mjs';

/**
 * To prepare a git URL, npm runs itself in a temporary clone, and under `--global` that run is global too:
 * it leaves a link to the clone where the package is about to be unpacked. This puts the folder back.
 */
function undoGlobalLink(prefix) {
  const { name, dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (realpathSync(installed) !== realpathSync(root)) return;
  unlinkSync(installed);
  for (const dependency of Object.keys(dependencies)) {
    const path = join('node_modules', dependency);
    cpSync(join(root, path), join(installed, path), { recursive: true });
  }
}

const prefix = process.env.npm_config_global_prefix;
// Or the tools of the build would be installed globally too.
for (const name of ['global', 'location', 'prefix']) delete process.env[`npm_config_${name}`];
installAndBuild();
if (prefix && basename(root).startsWith('git-clone')) undoGlobalLink(prefix);
