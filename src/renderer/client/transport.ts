import { create } from 'zustand';
import type { Bridge, Greeting, ServiceMessage, WindowMessage } from '@/api/bridge';
import { decode, encode } from '@/api/bridge-codec';

/** Electron's bridge. Undefined in a browser, under `serve`. */
export const desktop = (window as { boresight?: Bridge }).boresight;

export const useConnection = create<{ readonly lost: boolean; readonly served: readonly string[] }>(() => ({
  lost: false,
  served: [],
}));

export interface Transport {
  /** Settles once `serve` has said what it serves, or the connection has failed. */
  readonly ready: Promise<void>;
  readonly send: (message: WindowMessage) => void;
}

function connectSocket(receive: (message: ServiceMessage) => void): Transport {
  const token = new URLSearchParams(location.search).get('token') ?? '';
  const socket = new WebSocket(`ws://${location.host}/session?token=${encodeURIComponent(token)}`);
  socket.binaryType = 'arraybuffer';
  socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => {
    const message = decode(new Uint8Array(data)) as ServiceMessage | Greeting;
    if (message.type === 'served') useConnection.setState({ served: message.paths });
    else receive(message);
  };
  socket.onclose = () => useConnection.setState({ lost: true });
  const ready = new Promise<void>((resolve) => useConnection.subscribe(() => resolve()));
  return { ready, send: (message) => void ready.then(() => socket.send(encode(message))) };
}

export function connect(receive: (message: ServiceMessage) => void): Transport {
  if (!desktop) return connectSocket(receive);
  desktop.onMessage(receive);
  return { ready: Promise.resolve(), send: (message) => desktop.send(message) };
}
