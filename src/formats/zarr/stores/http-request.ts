import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, ProblemError } from '@/api/problem';
import { Fault, messageOf } from '../faults';
import { concatBytes } from '@/formats/bytes/arrays';
import { checkValueSize, type GetOptions } from './store';

export interface Answer {
  readonly status: number;
  readonly headers: Headers;
  readonly body: Uint8Array;
}

export interface Patience {
  readonly timeoutSeconds: number;
  readonly retries: number;
}

const FIRST_PAUSE_MS = 200;
const isPassing = (status: number) => status >= 500 || status === 408 || status === 429;

const MOST_REDIRECTS = 5;

/** The caller's headers may hold a token, so a redirect to another server gets only the range. */
async function fetchFollowing(url: URL, { headers: given, signal }: RequestInit): Promise<Response> {
  const range = new Headers(given).get('range');
  for (let [target, hops] = [url, 0]; ; hops++) {
    const headers = target.origin === url.origin ? given : { ...(range !== null && { range }) };
    const response = await fetch(target, { headers, signal, redirect: 'manual' });
    const location = response.headers.get('location');
    if (location === null || response.status < 300 || response.status > 399 || hops === MOST_REDIRECTS)
      return response;
    await response.body?.cancel();
    target = new URL(location, target);
  }
}

async function attempt(
  url: URL,
  init: RequestInit,
  { timeoutSeconds }: Patience,
  options: GetOptions,
): Promise<Answer> {
  const stop = new AbortController();
  const cancel = () => stop.abort();
  // The time-out is for silence, so that a large chunk on a slow link still arrives.
  const timer = setTimeout(cancel, 1000 * timeoutSeconds);
  options.signal?.addEventListener('abort', cancel);
  try {
    const { status, headers, ok, body } = await fetchFollowing(url, { ...init, signal: stop.signal });
    const parts: Uint8Array[] = [];
    let received = 0;
    for await (const part of ok && body ? (body as unknown as AsyncIterable<Uint8Array>) : []) {
      timer.refresh();
      received += part.length;
      checkValueSize(Math.max(received, Number(headers.get('content-length'))), options);
      parts.push(part);
    }
    return { status, headers, body: concatBytes(parts) };
  } catch (error) {
    throw stop.signal.aborted ? new Error(`no answer in ${timeoutSeconds} s`) : error;
  } finally {
    clearTimeout(timer);
    options.signal?.removeEventListener('abort', cancel);
    cancel();
  }
}

/** Tries again after a failure that may pass, a bounded number of times, and then throws. */
export async function request(
  url: URL,
  init: RequestInit,
  patience: Patience,
  options: GetOptions = {},
): Promise<Answer> {
  let failure = '';
  for (let retry = 0; retry <= patience.retries; retry++) {
    if (retry > 0) await sleep(FIRST_PAUSE_MS * 2 ** (retry - 1), undefined, { signal: options.signal });
    options.signal?.throwIfAborted();
    try {
      const answer = await attempt(url, init, patience, options);
      if (!isPassing(answer.status)) return answer;
      failure = `the server answered ${answer.status}`;
    } catch (error) {
      options.signal?.throwIfAborted();
      if (error instanceof Fault) throw error;
      const cause = (error as Error).cause ?? error;
      failure = errorCode(cause) ?? messageOf(cause);
    }
  }
  throw new ProblemError(
    'system',
    `${url.origin}${url.pathname} could not be fetched (${failure}). Check the address and the connection, then try again.`,
  );
}
