import { dirname, join } from 'node:path';
import { type BrowserWindow, dialog, type OpenDialogOptions } from 'electron';
import writeFileAtomic from 'write-file-atomic';
import type { PathChoice, SavedFile } from '@/api/bridge';
import { ProblemError, toProblem } from '@/api/problem';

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
  try {
    await writeFileAtomic(filePath, Buffer.from(bytes));
  } catch (error) {
    // The error names the temporary file, which the user never chose.
    const { kind, message } = toProblem(Object.assign(error as Error, { path: filePath }));
    throw new ProblemError(kind, message);
  }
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
