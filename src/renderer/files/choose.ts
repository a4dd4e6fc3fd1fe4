import { create } from 'zustand';
import type { PathChoice } from '@/api/bridge';
import { unwrap } from '@/api/problem';
import { desktop } from '../client/transport';
import { notify, reportProblem } from '../workspace/toasts';

export interface PendingChoice extends PathChoice {
  readonly settle: (paths: string[]) => void;
}

/** What the picker of `serve` is asking for. */
export const usePendingChoice = create<{ readonly choice?: PendingChoice }>(() => ({}));

/** A native dialog, or under `serve` a picker over the served paths. Empty when cancelled. */
export async function choosePaths(choice: PathChoice): Promise<string[]> {
  if (desktop) return unwrap(await desktop.choosePaths(choice));
  const paths = await new Promise<string[]>((settle) =>
    usePendingChoice.setState({ choice: { ...choice, settle } }),
  );
  usePendingChoice.setState({ choice: undefined });
  return paths;
}

/** Asks where the service should write a result. */
export async function chooseOutput(title: string, suggested?: string): Promise<string | undefined> {
  return (await choosePaths({ title, kind: 'output', suggested }))[0];
}

function download(name: string, blob: Blob): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(blob),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Saves what the window made: through a native dialog, or as a download. A failure is shown, not thrown. */
export async function saveFile(name: string, content: BlobPart): Promise<void> {
  const blob = new Blob([content]);
  const safeName = name.replace(/[\\/:*?"<>|\p{Cc}]+/gu, '-');
  if (!desktop) {
    download(safeName, blob);
    return;
  }
  try {
    const path = unwrap(
      await desktop.saveFile({ name: safeName, bytes: new Uint8Array(await blob.arrayBuffer()) }),
    );
    if (path !== null) notify(`Saved ${path}`);
  } catch (error) {
    reportProblem(error);
  }
}
