import { type BrowserWindow, ipcMain, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron';
import type { z } from 'zod';
import { type DesktopCommand, pathChoice, savedFile, type ServiceMessage } from '@/api/bridge';
import { CHANNELS } from '@/api/bridge-channels';
import { attempt, ProblemError } from '@/api/problem';
import type { Service } from '@/service/service';
import { Session } from '@/service/session';
import { choosePaths, saveFile } from './dialogs';
import { log } from './log';
import { PAGE_URL } from './security';

/** The only way between the page and the main process. It hears only our page, in our window's top frame. */
export class Gate {
  readonly #window: BrowserWindow;
  readonly #service: Service;
  #session: Session | undefined;
  /** Commands that wait for the page to listen; undefined once it does. */
  #queued: DesktopCommand[] | undefined = [];

  constructor(window: BrowserWindow, service: Service) {
    this.#window = window;
    this.#service = service;
    window.webContents.on('did-navigate', () => {
      this.#queued ??= [];
      void this.endSession();
    });
    ipcMain.on(CHANNELS.session, (event, message: unknown) => {
      const isTaken = this.#isOurPage(event) && (this.#session ??= this.#startSession()).receive(message);
      if (!isTaken) log('Refused a message from the window.');
    });
    ipcMain.on(CHANNELS.command, (event) => {
      if (!this.#isOurPage(event)) return;
      const queued = this.#queued ?? [];
      this.#queued = undefined;
      for (const command of queued) this.command(command);
    });
    this.#answer(CHANNELS.choose, pathChoice, choosePaths);
    this.#answer(CHANNELS.save, savedFile, saveFile);
  }

  command(command: DesktopCommand): void {
    if (this.#queued) this.#queued.push(command);
    else this.#post(CHANNELS.command, command);
  }

  /** Cancels the page's calls, and waits for them to end. */
  async endSession(): Promise<void> {
    const session = this.#session;
    this.#session = undefined;
    await session?.close();
  }

  #startSession(): Session {
    const session = new Session(this.#service, (message) => {
      logProblem(message);
      // A reloaded page counts its calls from 1 again, and must not get the old page's replies.
      if (session === this.#session) this.#post(CHANNELS.session, message);
    });
    return session;
  }

  #post(channel: string, message: unknown): void {
    if (!this.#window.isDestroyed()) this.#window.webContents.send(channel, message);
  }

  #isOurPage({ senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean {
    return (
      !this.#window.isDestroyed() &&
      senderFrame === this.#window.webContents.mainFrame &&
      senderFrame.url === PAGE_URL
    );
  }

  #answer<T>(
    channel: string,
    schema: z.ZodType<T>,
    work: (window: BrowserWindow, request: T) => Promise<unknown>,
  ): void {
    ipcMain.handle(channel, (event, request: unknown) =>
      attempt(() => {
        const parsed = schema.safeParse(request);
        if (!this.#isOurPage(event) || !parsed.success)
          throw new ProblemError('forbidden', 'The request was refused.');
        return work(this.#window, parsed.data);
      }),
    );
  }
}

function logProblem(message: ServiceMessage): void {
  if (message.type !== 'reply' || message.reply.ok) return;
  const { kind, message: text } = message.reply.problem;
  if (kind !== 'cancelled') log(`${kind}: ${text}`);
}
