import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

/** Only our own scripts, styles and fonts. `connect` is where the page may open a connection. */
export function pageHeaders(connect = "'none'"): Record<string, string> {
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "font-src 'self'",
    "img-src 'self' data:",
    `connect-src ${connect}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  return {
    'Content-Security-Policy': policy.join('; '),
    'Referrer-Policy': 'no-referrer',
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'no-store',
  };
}

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** A file of the built renderer, by the path of its URL. Undefined for anything else. */
export async function readPageFile(
  urlPath: string,
): Promise<{ type: string; body: Uint8Array<ArrayBuffer> } | undefined> {
  const name = urlPath === '/' ? 'index.html' : /^\/(assets\/[\w-][\w.-]*)$/.exec(urlPath)?.[1];
  const type = TYPES[extname(name ?? '')];
  if (!name || !type) return undefined;
  const body = await readFile(join(__dirname, '../renderer', name)).catch(() => undefined);
  return body && { type, body };
}
