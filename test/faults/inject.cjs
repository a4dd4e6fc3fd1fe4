// Loaded into every thread with `node -r`. It counts the changes made under FAULT.folder, across threads,
// and brings about FAULT.action just before change number FAULT.at.
const fs = require('node:fs');
const { isMainThread } = require('node:worker_threads');

const { folder, counter, action, at } = JSON.parse(process.env.FAULT);
const { appendFileSync, existsSync, renameSync, statSync } = fs;

function fail(code, path) {
  throw Object.assign(new Error(`${code}: injected`), { code, path });
}

function beforeChange(name, path) {
  if (!String(path).startsWith(folder)) return;
  appendFileSync(counter, '.');
  const count = statSync(counter).size;
  if (action === 'kill' && count >= at) process.kill(process.pid, 'SIGKILL');
  if (action === 'unplug' && count === at) renameSync(folder, `${folder}-unplugged`);
  if (action === 'fill' && count >= at && /^(writeFile|mkdir|open)/.test(name)) fail('ENOSPC', path);
  while (action === 'pause' && count === at && !existsSync(`${counter}-go`)) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  }
}

for (const name of ['writeFile', 'mkdir', 'rename', 'rm', 'rmdir', 'truncate', 'open']) {
  const isChange = (flags) => name !== 'open' || /[wa+]/.test(String(flags));
  const [later, now] = [fs.promises[name], fs[`${name}Sync`]];
  fs.promises[name] = async (path, ...rest) => (
    isChange(rest[0]) && beforeChange(name, path),
    later(path, ...rest)
  );
  fs[`${name}Sync`] = (path, ...rest) => (isChange(rest[0]) && beforeChange(name, path), now(path, ...rest));
}

if (action === 'worker' && !isMainThread) process.exit(3);
