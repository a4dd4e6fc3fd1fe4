// `npm start [-- PATH...]` installs, builds and opens the window; where it cannot, it serves instead.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { installAndBuild, root } from './project.mjs';

const DOWNLOAD_TIMEOUT_MS = 120_000;
/** A window that fails sooner than this never opened. */
const STARTING_MS = 15_000;

// npm runs this from the project's root; the paths were typed where it was called.
const paths = process.argv
  .slice(2)
  .map((path) => (/^https?:/i.test(path) ? path : resolve(process.env.INIT_CWD ?? '.', path)));

async function runToEnd(program, args, env = process.env) {
  const child = spawn(program, args, { stdio: 'inherit', env });
  // Ctrl+C reaches the child by itself, and a second signal would cut its clean-up short.
  process.on('SIGINT', () => undefined).on('SIGTERM', () => child.kill());
  const [status, signal] = await once(child, 'exit');
  return signal === 'SIGINT' || signal === 'SIGTERM' ? 0 : (status ?? 1);
}

/** Electron downloads its binary on first use. */
function findElectron() {
  if (process.env.BORESIGHT_ELECTRON) return process.env.BORESIGHT_ELECTRON;
  const installer = join(root, 'node_modules/electron/install.js');
  const { status } = spawnSync(process.execPath, [installer], {
    stdio: ['ignore', 'inherit', 'ignore'],
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  return status === 0 ? createRequire(import.meta.url)('electron') : undefined;
}

/** Ends this process with the window, or gives the reason why there can be none. */
async function tryWindow() {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return 'There is no display';
  const electron = findElectron();
  if (!electron) return 'Electron could not be downloaded';
  // Chromium refuses to start its sandbox as root.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const args = [...flags, root, ...(paths.length > 0 ? paths : ['--example'])];
  const startedMs = performance.now();
  // Editors that are built on Electron leave this variable set in their terminals.
  const status = await runToEnd(electron, args, { ...process.env, ELECTRON_RUN_AS_NODE: undefined }).catch(
    () => 1,
  );
  if (status === 0 || performance.now() - startedMs > STARTING_MS) process.exit(status);
  return 'Electron could not open a window';
}

installAndBuild();
console.error(`${await tryWindow()}, so Boresight is served to a browser instead.`);
process.exitCode = await runToEnd(process.execPath, [join(root, 'out/main/cli.cjs'), 'serve', ...paths]);
