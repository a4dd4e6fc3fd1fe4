import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { app, dialog } from 'electron';
import { toProblem } from '@/api/problem';
import { runApp } from './app';
import { pathsIn } from './arguments';
import { logError } from './log';

const cliAt = process.argv.indexOf('--cli');

if (cliAt >= 0) {
  // For an AppImage, whose own files cannot be named from outside.
  const { status } = spawnSync(
    process.execPath,
    [join(__dirname, 'cli.cjs'), ...process.argv.slice(cliAt + 1)],
    {
      stdio: 'inherit',
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    },
  );
  app.exit(status ?? 1);
} else {
  runApp(pathsIn(process.argv, process.defaultApp)).catch((error: unknown) => {
    logError(error);
    dialog.showErrorBox('Boresight could not start', toProblem(error).message);
    app.exit(1);
  });
}
