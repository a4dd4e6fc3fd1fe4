import { type ServiceMessage, windowMessage } from '@/api/bridge';
import type { MethodName } from '@/api/methods';
import { type Reply, toProblem } from '@/api/problem';
import type { Service } from './service';

/** One window's calls to the service. Messages arrive unchecked, from IPC or a WebSocket. */
export class Session {
  readonly #service: Pick<Service, 'call'>;
  readonly #send: (message: ServiceMessage) => void;
  readonly #running = new Map<number, { cancel: AbortController; ended: Promise<void> }>();

  constructor(service: Pick<Service, 'call'>, send: (message: ServiceMessage) => void) {
    this.#service = service;
    this.#send = send;
  }

  /** False for a message that is not of the protocol. */
  receive(unchecked: unknown): boolean {
    const message = windowMessage.safeParse(unchecked).data;
    if (!message) return false;
    const { id } = message;
    if (message.type === 'cancel') {
      this.#running.get(id)?.cancel.abort();
      return true;
    }
    if (this.#running.has(id)) return false;
    const cancel = new AbortController();
    const ended = this.#call(id, message.name, message.request, cancel.signal).then((reply) => {
      this.#running.delete(id);
      this.#reply(id, reply);
    });
    this.#running.set(id, { cancel, ended });
    return true;
  }

  /** Cancels what is running, and waits until each job has put its output in order. */
  async close(): Promise<void> {
    const running = [...this.#running.values()];
    for (const { cancel } of running) cancel.abort();
    await Promise.all(running.map(({ ended }) => ended));
  }

  #call(id: number, name: string, request: unknown, signal: AbortSignal): Promise<Reply<unknown>> {
    return this.#service.call(name as MethodName, request as never, {
      signal,
      onEvent: (event) => this.#send({ type: 'event', id, event }),
    });
  }

  #reply(id: number, reply: Reply<unknown>): void {
    try {
      this.#send({ type: 'reply', id, reply });
    } catch (error) {
      // A result that cannot be sent must still end the call.
      this.#send({ type: 'reply', id, reply: { ok: false, problem: toProblem(error) } });
    }
  }
}
