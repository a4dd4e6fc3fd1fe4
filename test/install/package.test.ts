// Packages the Linux folder and starts it. BORESIGHT_PACKAGED names the executable of a package made elsewhere.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { openDesktop, SANDBOX_FLAGS } from '../support/desktop';
import { electron } from '../support/environment';
import { scratchFolder } from '../support/files';
import { describeNeeding } from '../support/needs';
import { runProgram } from '../support/run';
import { expectWorkingCommand } from './smoke';

const given = process.env.BORESIGHT_PACKAGED;
const AS_NODE = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };

async function packageFolder() {
  const output = scratchFolder();
  const version = (
    await runProgram(electron, ['-p', 'process.versions.electron'], { env: AS_NODE })
  ).stdout.trim();
  const settings = {
    electronDist: dirname(electron),
    electronVersion: version,
    'directories.output': output,
  };
  const flags = Object.entries(settings).map(([name, setting]) => `-c.${name}=${setting}`);
  const { status, stdout } = await runProgram(process.execPath, [
    'node_modules/electron-builder/cli.js',
    '--linux',
    '--dir',
    ...flags,
  ]);
  expect(status, stdout).toBe(0);
  return join(
    output,
    process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`,
    'boresight-app',
  );
}

describeNeeding(given ? ['display'] : ['electron', 'display', 'linux'], 'the packaged app', () => {
  let program, resources, store, run;

  beforeAll(async () => {
    program = given ? resolve(given) : await packageFolder();
    resources = join(dirname(program), process.platform === 'darwin' ? '../Resources' : 'resources');
  });

  it('runs workers, WebAssembly and codecs from its command line', async () => {
    // Node cannot start a .cmd file without a shell, so on Windows this does what that file does.
    ({ store, run } = await (process.platform === 'win32'
      ? expectWorkingCommand([program, join(resources, 'app.asar/out/main/cli.cjs')], AS_NODE)
      : expectWorkingCommand([join(resources, 'bin/boresight')])));
  });

  it('reads ROOT files, without the drawing dependencies of jsroot', async () => {
    const folder = scratchFolder();
    const [out, geometry] = [join(folder, 'imported.zarr'), join(folder, 'channels.csv')];
    writeFileSync(geometry, 'channel,x_m,y_m,z_m\n1,0,0,0\n5,0,0,-5\n');
    const imported = await run(
      'import',
      resolve('test/fixtures/import/station23'),
      '--geometry',
      geometry,
      '--out',
      out,
    );
    expect(imported.events).toBeGreaterThan(0);
    const archive = readFileSync(join(resources, 'app.asar'));
    const { files } = JSON.parse(archive.toString('utf8', 16, 16 + archive.readUInt32LE(12)));
    expect(Object.keys(files.node_modules.files)).toEqual(['piscina']);
  });

  it('opens a store in its window, and ignores --inspect', async () => {
    const { page, errors, isInspectable, close } = await openDesktop([store], { command: [program] });
    try {
      const azimuth = page.getByLabel('Azimuth', { exact: true });
      await expect.poll(async () => parseFloat(await azimuth.textContent())).toBeCloseTo(123, 0);
      expect({ errors, isInspectable }).toEqual({ errors: [], isInspectable: false });
    } finally {
      await close();
    }
  });

  it('is the command line after --cli', async () => {
    const { status, stderr } = await runProgram(program, [...SANDBOX_FLAGS, '--cli', 'scan']);
    expect([status, stderr]).toEqual([2, expect.stringContaining('missing required argument')]);
  });
});
