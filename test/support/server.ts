// Starts `boresight serve`, and talks to it as a page would.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { WebSocket } from 'ws';
import { decode, encode } from '@/api/bridge-codec';
import { scratchFolder } from './files';
import { CLI } from './run';

/** `home` is where it remembers views; by default a new folder. `command` is how Boresight is run. */
export async function startServer(
  paths,
  {
    home = scratchFolder(),
    args = [],
    nodeArgs = [],
    env = process.env,
    command = [process.execPath, ...nodeArgs, CLI],
  } = {},
) {
  const child = spawn(command[0], [...command.slice(1), 'serve', ...paths, ...args], {
    env: { ...env, BORESIGHT_HOME: home },
  });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const closed = once(child, 'close');
  const failed = closed.then(() => Promise.reject(new Error(`serve ended: ${stderr}`)));
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), failed]);
  const stop = () => (child.kill(), closed);
  return { url, pid: child.pid, stop };
}

/** `call` gives the reply: `{ ok, value }` or `{ ok, problem }`. */
export async function connectTo(pageUrl) {
  const { host, origin, search } = new URL(pageUrl);
  const socket = new WebSocket(`ws://${host}/session${search}`, { origin });
  const served = decode((await once(socket, 'message'))[0]).paths;
  const waiting = [];
  socket.on('message', (bytes) => {
    const { type, id, reply } = decode(bytes);
    if (type === 'reply') waiting[id](reply);
  });
  const call = (name, request) =>
    new Promise((done) => socket.send(encode({ type: 'call', id: waiting.push(done) - 1, name, request })));
  return { served, call, close: () => socket.close() };
}
