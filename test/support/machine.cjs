// Loaded into every thread with `node -r`, and steered by machine.ts through the files in the folder MACHINE.
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { isMainThread } = require('node:worker_threads');

const { appendFileSync, readFileSync } = fs;
const inFolder = (name) => join(process.env.MACHINE, name);
const state = () => JSON.parse(readFileSync(inFolder('state.json'), 'utf8'));

function checkRoom(path) {
  const { full } = state();
  if (full && String(path).startsWith(full))
    throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', path });
}

for (const name of ['writeFile', 'mkdir', 'open']) {
  const takesRoom = (path, flags) =>
    name === 'open' ? /[wa]/.test(String(flags)) : name !== 'mkdir' || !fs.existsSync(path);
  const [later, now] = [fs.promises[name], fs[`${name}Sync`]];
  fs.promises[name] = async (path, ...rest) => (
    takesRoom(path, rest[0]) && checkRoom(path),
    later(path, ...rest)
  );
  fs[`${name}Sync`] = (path, ...rest) => (takesRoom(path, rest[0]) && checkRoom(path), now(path, ...rest));
}
syncBuiltinESMExports();

if (isMainThread) {
  const { prototype } = require('piscina').Piscina;
  const { run } = prototype;
  const turns = {};
  prototype.run = async function (task) {
    appendFileSync(inFolder('begun'), `${task.name}\n`);
    const turn = (turns[task.name] = (turns[task.name] ?? 0) + 1);
    const isHeld = ({ held, after = 0 }) => held === task.name && turn > after;
    while (isHeld(state())) await sleep(10);
    return run.call(this, task);
  };
} else {
  const { postMessage } = MessagePort.prototype;
  MessagePort.prototype.postMessage = function (...reply) {
    if (reply[0]?.taskId !== undefined && state().workersDie) process.exit(3);
    return postMessage.apply(this, reply);
  };
}
