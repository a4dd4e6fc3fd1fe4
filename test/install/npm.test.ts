import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { runProgram } from '../support/run';
import { expectWorkingCommand } from './smoke';

const GIT_INSTALL_TIMEOUT_MS = 900_000;

async function npm(cwd, ...args) {
  // With no compiler to be found, a native build would fail.
  const env = { ...process.env, CC: 'false', CXX: 'false' };
  const { status, stdout, stderr } = await runProgram(
    'npm',
    [...args, '--prefer-offline', '--no-audit', '--no-fund'],
    { cwd, env },
  );
  expect(status, stderr).toBe(0);
  return stdout.trim();
}

async function installGlobally(spec) {
  const prefix = scratchFolder();
  await npm(prefix, 'install', '--global', '--prefix', prefix, spec);
  return [join(prefix, 'bin/boresight')];
}

describeNeeding(['linux'], 'installing with npm', () => {
  let tarball;

  beforeAll(async () => {
    // Packs the build that the other tests use; `prepare` would rebuild it under them.
    const folder = scratchFolder();
    const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
    for (const name of manifest.files) cpSync(name, join(folder, name), { recursive: true });
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
    tarball = join(folder, await npm(folder, 'pack', '--silent'));
  });

  it('installs the tarball as a dependency, with only Piscina beside it', async () => {
    const project = scratchFolder();
    writeFileSync(join(project, 'package.json'), '{}');
    await npm(project, 'install', tarball);
    const installed = readdirSync(join(project, 'node_modules')).filter((name) => /^\w/.test(name));
    expect(installed).toEqual(['boresight', 'piscina']);
    const notices = readFileSync(join(project, 'node_modules/boresight/out/THIRD-PARTY-NOTICES.txt'), 'utf8');
    for (const name of ['echarts', 'jsroot', 'zarrita', '@fontsource-variable/inter'])
      expect(notices).toContain(`\n${name} `);
    await expectWorkingCommand([join(project, 'node_modules/.bin/boresight')]);
  });

  it('installs the tarball globally', async () => {
    await expectWorkingCommand(await installGlobally(tarball));
  });

  it('builds and installs globally from a git URL', { timeout: GIT_INSTALL_TIMEOUT_MS }, async () => {
    const repository = scratchFolder();
    const needed = readdirSync('.').filter(
      (name) => !/^(\..*|node_modules|out|dist|test|bench|docs)$/.test(name),
    );
    for (const name of [...needed, '.gitignore']) cpSync(name, join(repository, name), { recursive: true });
    const git = (...args) =>
      execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', ...args], {
        cwd: repository,
      });
    git('init', '--quiet');
    git('add', '.');
    git('commit', '--quiet', '--no-gpg-sign', '--message', 'Test');
    await expectWorkingCommand(await installGlobally(`git+file://${repository}`));
  });
});
