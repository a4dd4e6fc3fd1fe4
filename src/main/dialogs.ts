import { dirname, join } from 'node:path';
import { type BrowserWindow, dialog, type OpenDialogOptions } from 'electron';
import type { PathChoice, SavedFile } from '@/api/bridge';
import { replaceFile } from '@/service/files/replace-file';

let lastSavedIn = '';

export async function choosePaths(
  window: BrowserWindow,
  { title, kind, multiple, suggested }: PathChoice,
): Promise<string[]> {
  if (kind === 'output') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, { title, defaultPath: suggested });
    return canceled ? [] : [filePath];
  }
  const properties: OpenDialogOptions['properties'] = multiple ? ['multiSelections'] : [];
  if (kind === 'file' || process.platform === 'darwin') properties.push('openFile');
  if (kind === 'folder' || process.platform === 'darwin') properties.push('openDirectory');
  return (await dialog.showOpenDialog(window, { title, properties, defaultPath: suggested })).filePaths;
}

export async function saveFile(window: BrowserWindow, { name, bytes }: SavedFile): Promise<string | null> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: join(lastSavedIn, name),
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  if (canceled) return null;
  await replaceFile(filePath, bytes);
  lastSavedIn = dirname(filePath);
  return filePath;
}

export function confirmStoppingJobs(window: BrowserWindow): boolean {
  const answer = dialog.showMessageBoxSync(window, {
    type: 'question',
    message: 'A job is still running.',
    detail: 'Closing the window cancels it. A scan can be resumed later.',
    buttons: ['Keep running', 'Cancel the job and close'],
    cancelId: 0,
  });
  return answer === 1;
}
