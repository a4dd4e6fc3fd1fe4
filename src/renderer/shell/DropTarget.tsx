import { useEffect, useState } from 'react';
import { desktop } from '../client/transport';
import { notify, openPaths } from '../workspace';
import styles from './App.module.css';

function openDropped(files: FileList): void {
  const paths = Array.from(files, (file) => desktop?.pathOf(file) ?? '').filter(Boolean);
  if (paths.length > 0) void openPaths(paths);
  else if (desktop) notify('What was dropped is not a file or folder on a drive. Save it first.', 'info');
  else
    notify('A browser does not tell where dropped files are. Choose Open, or use the desktop app.', 'info');
}

/** The whole window takes dropped files and folders. */
export function DropTarget() {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const listen = (
      type: 'dragenter' | 'dragover' | 'dragleave' | 'drop',
      react: (event: DragEvent) => void,
    ) => {
      const onFiles = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        react(event);
      };
      addEventListener(type, onFiles, { signal: listening.signal });
    };
    // A drop just after the element under the pointer has changed is taken only if its entering was.
    listen('dragenter', () => setOver(true));
    listen('dragover', () => setOver(true));
    listen('dragleave', ({ relatedTarget }) => setOver(relatedTarget !== null));
    listen('drop', ({ dataTransfer }) => {
      setOver(false);
      openDropped(dataTransfer!.files);
    });
    return () => listening.abort();
  }, []);
  return isOver && <div className={styles.drop}>Drop to open</div>;
}
