import { z } from 'zod';
import type { CallEvent } from './method';
import type { Reply } from './problem';

/** The one protocol between a window and the service, over Electron's IPC or a WebSocket. */
export const windowMessage = z.discriminatedUnion('type', [
  z.object({ type: z.literal('call'), id: z.int(), name: z.string(), request: z.unknown() }),
  z.object({ type: z.literal('cancel'), id: z.int() }),
]);
export type WindowMessage = z.output<typeof windowMessage>;

export type ServiceMessage =
  | { readonly type: 'event'; readonly id: number; readonly event: CallEvent }
  | { readonly type: 'reply'; readonly id: number; readonly reply: Reply<unknown> };

/** What `serve` sends first: the paths that it was started with. */
export interface Greeting {
  readonly type: 'served';
  readonly paths: readonly string[];
}

export const pathChoice = z.object({
  title: z.string(),
  /** Linux and Windows have no dialog that takes both files and folders. */
  kind: z.enum(['file', 'folder', 'output']),
  multiple: z.boolean().optional(),
  suggested: z.string().optional(),
});
export type PathChoice = z.output<typeof pathChoice>;

export const savedFile = z.object({ name: z.string(), bytes: z.instanceof(Uint8Array) });
export type SavedFile = z.output<typeof savedFile>;

export type MenuAction =
  'open-folder' | 'open-file' | 'open-url' | 'open-example' | 'delay-table' | 'close-tab' | 'shortcuts';

/** What the menus, the command line or a second instance ask of the window. */
export type DesktopCommand =
  | { readonly type: 'open'; readonly paths: readonly string[] }
  | { readonly type: 'menu'; readonly action: MenuAction };

/** All that Electron's preload gives the page, as `window.boresight`. */
export interface Bridge {
  send(message: WindowMessage): void;
  onMessage(listener: (message: ServiceMessage) => void): void;
  /** Also says that the window is ready for commands. */
  onCommand(listener: (command: DesktopCommand) => void): void;
  pathOf(file: File): string;
  /** Empty when the dialog was cancelled. */
  choosePaths(choice: PathChoice): Promise<Reply<string[]>>;
  /** Asks where to save. Null when the dialog was cancelled. */
  saveFile(file: SavedFile): Promise<Reply<string | null>>;
}
