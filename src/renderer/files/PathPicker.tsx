import { ArrowUp, ChevronRight, File, Folder } from 'lucide-react';
import { type KeyboardEvent, useEffect, useRef, useState } from 'react';
import type { FileEntry } from '@/api/files/methods';
import { useCall } from '../client';
import { useConnection } from '../client/transport';
import { Button, Dialog, Field, IconButton, ProblemNotice, TextInput } from '../ui';
import { type PendingChoice, usePendingChoice } from './choose';
import { baseName } from './names';
import styles from './PathPicker.module.css';

const MOST_LISTED = 2000;

function useEntries(folder: string | undefined) {
  const served = useConnection((connection) => connection.served);
  const inside = useCall('files.list', folder === undefined ? null : { path: folder }, { fresh: true });
  const top = useCall('files.listBeside', folder === undefined ? { paths: [...served] } : null, {
    fresh: true,
  });
  return folder === undefined ? top : inside;
}

function Picker({ title, kind, multiple, suggested, settle }: PendingChoice) {
  const [trail, setTrail] = useState<readonly string[]>([]);
  const [ticked, setTicked] = useState<readonly string[]>([]);
  const [typed, setTyped] = useState(kind === 'output' ? (suggested ?? '') : '');
  const folder = trail.at(-1);
  const { data: entries, problem } = useEntries(folder);
  const chosen = typed.trim() ? [...ticked, typed.trim()] : [...ticked];

  const list = useRef<HTMLUListElement>(null);
  const boxes = () => [...(list.current?.querySelectorAll('input') ?? [])];

  // The entry that had the focus went with its folder.
  useEffect(() => {
    if (!document.activeElement?.matches('input')) list.current?.querySelector('input')?.focus();
  }, [entries]);

  function onEntryKey(event: KeyboardEvent, entry: FileEntry, at: number) {
    const actions: Record<string, (() => unknown) | undefined> = {
      ArrowDown: () => boxes()[at + 1]?.focus(),
      ArrowUp: () => boxes()[at - 1]?.focus(),
      ArrowRight: () => entry.isFolder && enter(entry.path),
      ArrowLeft: up,
      Enter: () => settle(multiple && chosen.length > 0 ? chosen : [entry.path]),
    };
    if (!actions[event.key]) return;
    event.preventDefault();
    actions[event.key]?.();
  }

  const up = () => setTrail(trail.slice(0, -1));

  function enter(path: string) {
    setTrail([...trail, path]);
    if (kind === 'output') setTyped(`${path}/${baseName(typed)}`);
  }

  function tick({ path }: FileEntry) {
    if (!multiple) setTyped(path);
    else setTicked(ticked.includes(path) ? ticked.filter((other) => other !== path) : [...ticked, path]);
  }

  const confirm = (
    <Button type="submit" variant="primary" disabled={chosen.length === 0}>
      {kind === 'output' ? 'Choose' : 'Open'}
    </Button>
  );
  return (
    <Dialog
      title={title}
      width={600}
      onClose={() => settle([])}
      onSubmit={() => settle(chosen)}
      actions={confirm}
    >
      <div className={styles.place}>
        <IconButton icon={ArrowUp} label="Up" disabled={!folder} onClick={up} />
        <span>{folder ?? 'What this server was started with'}</span>
      </div>
      <ProblemNotice problem={problem} />
      <ul ref={list} className={styles.entries} aria-label="Files">
        {entries?.slice(0, MOST_LISTED).map((entry, at) => (
          <li key={entry.path} title={entry.path}>
            <label onDoubleClick={() => settle([entry.path])}>
              <input
                type={multiple ? 'checkbox' : 'radio'}
                name="entry"
                checked={chosen.includes(entry.path)}
                onChange={() => tick(entry)}
                onKeyDown={(event) => onEntryKey(event, entry, at)}
              />
              {entry.isFolder ? <Folder /> : <File />}
              <span>{baseName(entry.path)}</span>
            </label>
            {entry.isFolder && (
              <IconButton
                icon={ChevronRight}
                label={`Look inside ${baseName(entry.path)}`}
                onClick={() => enter(entry.path)}
              />
            )}
          </li>
        ))}
        {entries && entries.length > MOST_LISTED && (
          <li>Only the first {MOST_LISTED} are listed. Type the path of another.</li>
        )}
      </ul>
      <Field label="Path">
        <TextInput
          value={typed}
          onChange={setTyped}
          placeholder="A path on the server, or ↑ for the list"
          onKeyDown={({ key }) => /^Arrow(Up|Down)$/.test(key) && boxes()[0]?.focus()}
        />
      </Field>
    </Dialog>
  );
}

/** Stands in for the native dialogs under `serve`. */
export function PathPicker() {
  const choice = usePendingChoice((pending) => pending.choice);
  return choice && <Picker {...choice} />;
}
