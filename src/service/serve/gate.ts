import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** Any port, since an SSH tunnel may have its own. Other names would let a web page in by DNS rebinding. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/;

const newSecret = () => randomBytes(24).toString('hex');

function isSame(given: string | null | undefined, secret: string): boolean {
  const bytes = Buffer.from(given ?? '');
  return bytes.length === secret.length && timingSafeEqual(bytes, Buffer.from(secret));
}

export function urlOf({ url = '/' }: IncomingMessage): URL {
  return new URL(`http://localhost${url.startsWith('/') ? url : '/'}`);
}

/** Decides who may talk to `serve`. */
export class Gate {
  readonly token = newSecret();
  /** Browsers show cookies to every port of a host, so this one opens only the page's scripts and styles. */
  readonly #assetKey = newSecret();

  cookieFor(request: IncomingMessage): string {
    return `${this.#cookieName(request)}=${this.#assetKey}; HttpOnly; SameSite=Strict; Path=/assets`;
  }

  admitsPage(request: IncomingMessage): boolean {
    if (!this.#isLocal(request)) return false;
    if (!urlOf(request).pathname.startsWith('/assets/')) return this.#hasToken(request);
    const cookies = new URLSearchParams(request.headers.cookie?.replace(/; */g, '&'));
    return isSame(cookies.get(this.#cookieName(request)), this.#assetKey);
  }

  admitsSocket(request: IncomingMessage): boolean {
    return request.headers.origin !== undefined && this.#isLocal(request) && this.#hasToken(request);
  }

  #isLocal({ headers: { host = '', origin } }: IncomingMessage): boolean {
    return LOOPBACK_HOST.test(host) && (origin === undefined || origin === `http://${host}`);
  }

  #hasToken(request: IncomingMessage): boolean {
    return isSame(urlOf(request).searchParams.get('token'), this.token);
  }

  #cookieName({ headers }: IncomingMessage): string {
    return `boresight-${/\d*$/.exec(headers.host ?? '')![0]}`;
  }
}
