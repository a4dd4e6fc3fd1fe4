import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Greeting } from '@/api/bridge';
import { decode, encode } from '@/api/bridge-codec';
import { isUrl } from '@/api/urls';
import { errorCode, ProblemError } from '@/api/problem';
import { Service } from '../service';
import { Session } from '../session';
import { confineTo } from './confinement';
import { Gate, urlOf } from './gate';
import { pageHeaders, readPageFile } from './page';

const LOOPBACK = '127.0.0.1';
const LARGEST_REQUEST_BYTES = 256 * 2 ** 20;
const POLICY_VIOLATION = 1008;

export interface ServeOptions {
  readonly paths: readonly string[];
  /** 0 takes any free port. */
  readonly port: number;
  readonly workers?: number | undefined;
}

async function answer(gate: Gate, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const refuse = (status: number, text: string) =>
    response.writeHead(status, { ...pageHeaders(), 'Content-Type': 'text/plain' }).end(`${text}\n`);
  if (!gate.admitsPage(request)) {
    refuse(403, 'Refused. Open the whole address that "boresight serve" printed, with its token.');
    return;
  }
  const file = request.method === 'GET' ? await readPageFile(urlOf(request).pathname) : undefined;
  if (!file) {
    refuse(404, 'There is no such page.');
    return;
  }
  const headers = pageHeaders(`ws://${request.headers.host!}`);
  response
    .writeHead(200, { ...headers, 'Content-Type': file.type, 'Set-Cookie': gate.cookieFor(request) })
    .end(file.body);
}

function startSession(socket: WebSocket, service: Service, greeting: Greeting): Session {
  const session = new Session(service, (message) => socket.send(encode(message)));
  const accepts = (bytes: Buffer) => {
    try {
      return session.receive(decode(bytes));
    } catch {
      return false;
    }
  };
  socket.on('error', () => socket.terminate());
  socket.on('message', (bytes: Buffer) => {
    if (!accepts(bytes)) socket.close(POLICY_VIOLATION, 'Not a Boresight message');
  });
  socket.send(encode(greeting));
  return session;
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const cause = errorCode(error) === 'EADDRINUSE' ? 'is in use' : 'cannot be used';
    throw new ProblemError('system', `Port ${port} ${cause}. Choose another with --port, or leave it out.`);
  }
  return (server.address() as AddressInfo).port;
}

/** Hosts the service and the page for a browser on this machine. */
export async function serve({
  paths,
  port,
  workers,
}: ServeOptions): Promise<{ url: string; close(): Promise<void> }> {
  const served = paths.map((path) => (isUrl(path) ? path : resolve(path)));
  const service = new Service({ workers, checkPath: await confineTo(served) });
  const gate = new Gate();
  const sessions = new Set<Session>();
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_REQUEST_BYTES });
  const server = createServer((request, response) => void answer(gate, request, response));
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    if (!gate.admitsSocket(request)) {
      stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
      return;
    }
    sockets.handleUpgrade(request, stream, head, (socket) => {
      const session = startSession(socket, service, { type: 'served', paths: served });
      sessions.add(session);
      socket.on('close', () => void session.close().then(() => sessions.delete(session)));
    });
  });
  return {
    url: `http://${LOOPBACK}:${await listen(server, port)}/?token=${gate.token}`,
    async close() {
      server.close();
      server.closeAllConnections();
      for (const socket of sockets.clients) socket.terminate();
      await Promise.all([...sessions].map((session) => session.close()));
      await service.close();
    },
  };
}
