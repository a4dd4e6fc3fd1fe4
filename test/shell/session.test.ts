import { once } from 'node:events';
import { expect, it, vi } from 'vitest';
import { decode, encode } from '@/api/bridge-codec';
import { Service } from '@/service/service';
import { Session } from '@/service/session';

it('carries over a WebSocket what structured cloning carries over IPC', () => {
  const message = {
    arrays: [
      Float32Array.of(NaN, 1.5),
      Float64Array.of(-0, Infinity),
      Int16Array.of(-7),
      Uint8Array.of(1),
      BigInt64Array.of(-1n),
    ],
    part: Uint32Array.of(1, 2, 3, 4).subarray(1, 3),
    numbers: [NaN, -Infinity, 0.1, 2 ** 40, -(2 ** 53), 5n, -(2n ** 63n), 2n ** 64n - 1n],
    nothing: [undefined, null, { unset: undefined }],
    collections: [new Map([[1, 'one']]), new Set(['θ'])],
  };
  expect(decode(Buffer.from(encode(message)))).toStrictEqual(structuredClone(message));
});

/** A service whose calls report once, and then run until they are cancelled. */
function waitingSession() {
  const sent = [];
  async function call(_name, _request, { signal, onEvent }) {
    onEvent({ type: 'warning', message: 'started' });
    await once(signal, 'abort');
    return { ok: false, problem: { kind: 'cancelled', message: 'Cancelled.' } };
  }
  return { sent, session: new Session({ call }, (message) => sent.push(message)) };
}

const calling = (id, name = 'datasets.info') => ({ type: 'call', id, name, request: {} });
const repliesIn = (sent) => sent.filter(({ type }) => type === 'reply').map(({ id }) => id);

it('cancels the call that is named, and the rest when it closes', async () => {
  const { sent, session } = waitingSession();
  for (const id of [1, 2, 3]) session.receive(calling(id));
  expect(sent.map(({ type, id }) => `${type} ${id}`)).toEqual(['event 1', 'event 2', 'event 3']);
  session.receive({ type: 'cancel', id: 2 });
  await vi.waitFor(() => expect(repliesIn(sent)).toEqual([2]));
  await session.close();
  expect(repliesIn(sent)).toEqual([2, 1, 3]);
});

it('refuses what is not of the protocol, and a reused id', async () => {
  const { session } = waitingSession();
  expect(
    [null, 'call', { type: 'call' }, calling(1.5)].map((message) => session.receive(message)),
  ).not.toContain(true);
  expect([calling(1), calling(1)].map((message) => session.receive(message))).toEqual([true, false]);
  await session.close();
});

it.each(['constructor', 'zarr.constructor', 'constructor.name', 'zarr.nothing'])(
  'refuses the unknown method %s',
  async (name) => {
    const sent = [];
    const session = new Session(new Service(), (message) => sent.push(message));
    session.receive(calling(1, name));
    await session.close();
    expect(sent[0].reply.problem.message).toBe(`There is no method "${name}".`);
  },
);

it('ends a call whose result cannot be sent', async () => {
  const sent = [];
  const session = new Session({ call: async () => ({ ok: true, value: () => 1 }) }, (message) =>
    sent.push(structuredClone(message)),
  );
  session.receive(calling(1));
  await session.close();
  expect(sent).toMatchObject([{ id: 1, reply: { ok: false, problem: { kind: 'bug' } } }]);
});
