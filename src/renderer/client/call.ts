import type { CallEvent, CallOptions } from '@/api/method';
import type { Chunk, MethodName, Request, Result } from '@/api/methods';
import { type Reply, unwrap } from '@/api/problem';
import { connect, useConnection } from './transport';

const LOST: Reply<never> = {
  ok: false,
  problem: {
    kind: 'system',
    message:
      'The connection to "boresight serve" was lost. Check that it and any tunnel still run, then reload this page.',
  },
};

interface Waiting {
  readonly onEvent: ((event: CallEvent) => void) | undefined;
  readonly settle: (reply: Reply<unknown>) => void;
}

const waiting = new Map<number, Waiting>();
let lastId = 0;

const transport = connect((message) => {
  const caller = waiting.get(message.id);
  if (message.type === 'event') caller?.onEvent?.(message.event);
  else caller?.settle(message.reply);
});

export const connected = transport.ready;

useConnection.subscribe(({ lost }) => {
  if (lost) for (const { settle } of waiting.values()) settle(LOST);
});

/** Calls the service, and throws its `ProblemError`. A cancelled call ends when the service has stopped. */
export async function call<Name extends MethodName>(
  name: Name,
  request: Request<Name>,
  { signal, onEvent }: CallOptions<Chunk<Name>> = {},
): Promise<Result<Name>> {
  signal?.throwIfAborted();
  if (useConnection.getState().lost) return unwrap(LOST);
  const id = ++lastId;
  const cancel = () => transport.send({ type: 'cancel', id });
  signal?.addEventListener('abort', cancel);
  try {
    const reply = await new Promise<Reply<unknown>>((settle) => {
      waiting.set(id, { onEvent: onEvent as Waiting['onEvent'], settle });
      transport.send({ type: 'call', id, name, request });
    });
    return unwrap(reply) as Result<Name>;
  } finally {
    waiting.delete(id);
    signal?.removeEventListener('abort', cancel);
  }
}
