import { LRUCache } from 'lru-cache';
import { ProblemError } from '@/api/problem';
import { isObject } from '../json';
import { bufferOf } from '@/formats/bytes/arrays';
import { type Answer, type Patience, request } from './http-request';
import { type ByteRange, type GetOptions, type RangeReader, rangesOfBytes, type Store } from './store';

export interface HttpOptions extends Partial<Patience> {
  readonly headers?: Readonly<Record<string, string>>;
  /** How long an answer is reused; 0 turns the cache off. */
  readonly cacheSeconds?: number;
  /** For object stores that answer 403 for absent keys. A true refusal then reads as fill values. */
  readonly forbiddenIsAbsent?: boolean;
}

const DEFAULTS: Required<HttpOptions> = {
  headers: {},
  cacheSeconds: 60,
  timeoutSeconds: 20,
  retries: 3,
  forbiddenIsAbsent: false,
};
const CACHE_BYTES = 64 * 2 ** 20;
const ENTRY_OVERHEAD_BYTES = 1024;

/** BORESIGHT_HTTP maps the start of an address to its options, so that a token goes to no other server. */
function optionsFromEnvironment(url: URL): HttpOptions {
  try {
    const settings = Object.entries(
      JSON.parse(process.env.BORESIGHT_HTTP ?? '{}') as Record<string, unknown>,
    );
    const [, options] = settings.find(([start]) => url.href.startsWith(new URL(start).href)) ?? ['', {}];
    if (isObject(options)) return options;
  } catch {
    // Reported below.
  }
  throw new ProblemError(
    'usage',
    'BORESIGHT_HTTP must be JSON such as {"https://example.org/data": {"retries": 5}}.',
  );
}

const rangeHeader = (range: ByteRange) =>
  'suffixLength' in range
    ? `bytes=-${range.suffixLength}`
    : `bytes=${range.offset}-${range.offset + range.length - 1}`;

function isRangeAsked({ headers, body }: Answer, range: ByteRange): boolean {
  const [, first, last, total] =
    /^bytes (\d+)-(\d+)\/(\d+|\*)$/.exec(headers.get('content-range') ?? '')?.map(Number) ?? [];
  if (first === undefined || last! - first + 1 !== body.length) return false;
  return 'suffixLength' in range ? Number.isNaN(total) || last! + 1 === total : first === range.offset;
}

const isWebPage = ({ body }: Answer) =>
  /^\s*<(!doctype html|html)/i.test(bufferOf(body.subarray(0, 64)).toString());

/** Read-only, and it cannot be listed. Only 404 and 410 mean absent. */
export class HttpStore implements Store {
  readonly location: string;
  readonly #base: URL;
  readonly #options: Required<HttpOptions>;
  readonly #cache: LRUCache<string, Answer>;
  #bypassesCaches = false;

  constructor(address: string, options: HttpOptions = {}) {
    if (!URL.canParse(address))
      throw new ProblemError('usage', `${address} is not a valid address. Check it.`);
    const base = new URL(address);
    const login =
      base.username &&
      Buffer.from(decodeURIComponent(`${base.username}:${base.password}`)).toString('base64');
    base.username = base.password = base.hash = '';
    base.pathname = base.pathname.replace(/\/*$/, '/');
    const chosen = { ...DEFAULTS, ...optionsFromEnvironment(base), ...options };
    this.#options = {
      ...chosen,
      headers: { ...(login && { authorization: `Basic ${login}` }), ...chosen.headers },
    };
    this.#base = base;
    this.location = base.origin + base.pathname.slice(0, -1);
    this.#cache = new LRUCache({
      maxSize: CACHE_BYTES,
      sizeCalculation: ({ body }) => body.length + ENTRY_OVERHEAD_BYTES,
    });
  }

  async get(key: string, options?: GetOptions): Promise<Uint8Array | undefined> {
    return (await this.#fetch(key, options))?.body.slice();
  }

  openRanges(key: string, options?: GetOptions): Promise<RangeReader> {
    let whole: RangeReader | undefined;
    let version: string | undefined;
    const read = async (range: ByteRange) => {
      if (whole) return whole.read(range);
      if ('length' in range && range.length === 0) return new Uint8Array();
      const answer = await this.#fetch(key, options, range);
      if (!answer) return undefined;
      const answered = answer.headers.get('etag') ?? answer.headers.get('last-modified') ?? '';
      if ((version ??= answered) !== answered) {
        this.#cache.clear();
        throw this.#problem(key, 'changed while it was read. Try again');
      }
      // A server that ignores ranges sends everything.
      if (answer.status === 200) whole = rangesOfBytes(answer.body);
      return whole ? whole.read(range) : answer.body.slice();
    };
    return Promise.resolve({ read });
  }

  /** From now on, proxies are also asked for fresh answers. */
  refresh(): void {
    this.#cache.clear();
    this.#bypassesCaches = true;
  }

  async #fetch(key: string, options?: GetOptions, range?: ByteRange): Promise<Answer | undefined> {
    const steps = key.split('/');
    if (steps.includes('..'))
      throw new ProblemError('forbidden', `${this.location}: the key ${key} leads out of the store.`);
    const url = new URL(this.#base);
    url.pathname += steps.map(encodeURIComponent).join('/');
    const headers = {
      ...this.#options.headers,
      ...(range && { range: rangeHeader(range) }),
      ...(this.#bypassesCaches && { 'cache-control': 'no-cache' }),
    };
    const name = `${key} ${headers.range ?? ''}`;
    const cached = this.#cache.get(name);
    const answer = cached ?? (await request(url, { headers }, this.#options, options));
    const isPresent = this.#judge(key, answer, range);
    if (!cached && this.#options.cacheSeconds > 0)
      this.#cache.set(name, answer, { ttl: Math.ceil(1000 * this.#options.cacheSeconds) });
    return isPresent ? answer : undefined;
  }

  /** Whether the key is present. Throws for an answer that says neither. */
  #judge(key: string, answer: Answer, range?: ByteRange): boolean {
    const { status } = answer;
    if (status === 404 || status === 410 || (status === 403 && this.#options.forbiddenIsAbsent)) return false;
    if (status === 200 && isWebPage(answer))
      throw this.#problem(
        key,
        'is a web page, not part of a store. Check the address, and whether the network needs a login',
      );
    if (status === 200 || (range && (status === 416 || (status === 206 && isRangeAsked(answer, range)))))
      return true;
    if (status === 206)
      throw this.#problem(
        key,
        'came back as other bytes than were asked for. Copy the store, or use another server',
      );
    if (status !== 401 && status !== 403)
      throw this.#problem(key, `could not be fetched (the server answered ${status}). Check the address`);
    throw new ProblemError(
      'forbidden',
      `${this.location}/${key} was refused (${status}). Give "headers" in BORESIGHT_HTTP, or "forbiddenIsAbsent" if this server answers 403 for absent files.`,
    );
  }

  #problem(key: string, what: string): ProblemError {
    return new ProblemError('system', `${this.location}/${key} ${what}.`);
  }
}
