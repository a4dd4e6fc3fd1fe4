import { app, protocol, type Session } from 'electron';
import { pageHeaders, readPageFile } from '@/service/serve/page';
import { log } from './log';

const SCHEME = 'boresight';
export const PAGE_URL = `${SCHEME}://app/`;

async function answer({ url }: Request): Promise<Response> {
  const file = url.startsWith(PAGE_URL) ? await readPageFile(new URL(url).pathname) : undefined;
  if (!file) return new Response('There is no such page.', { status: 404 });
  return new Response(file.body, { headers: { ...pageHeaders(), 'Content-Type': file.type } });
}

function restrict(session: Session): void {
  // Without languages, the spellchecker has no dictionary to download.
  session.setSpellCheckerEnabled(false);
  session.setSpellCheckerLanguages([]);
  // Copy buttons need to write to the clipboard; nothing else is granted.
  const isGranted = (permission: string) => permission === 'clipboard-sanitized-write';
  session.setPermissionRequestHandler((_contents, permission, grant) => grant(isGranted(permission)));
  session.setPermissionCheckHandler((_contents, permission) => isGranted(permission));
  session.webRequest.onBeforeRequest(({ url }, decide) => {
    const cancel = !url.startsWith(PAGE_URL) && !url.startsWith('devtools:');
    if (cancel) log(`Refused a request for ${url}`);
    decide({ cancel });
  });
}

/** Before the app is ready: the page may load only itself, and cannot leave or open another. */
export function lockDown(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.commandLine.appendSwitch('no-proxy-server');
  app.on('session-created', restrict);
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
  app.once('ready', () => protocol.handle(SCHEME, answer));
}
