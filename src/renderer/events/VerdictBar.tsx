import { useRef, useState } from 'react';
import { formatEventId } from '@/api/events/selection-options';
import type { EventHeader } from '@/api/events/types';
import { LONGEST_NOTE, VERDICTS } from '@/api/scan/verdicts';
import { Badge, Button, TextInput } from '../ui';
import { useShortcuts } from '../workspace';
import styles from './events.module.css';
import { useVerdictKeys, type VerdictBook } from './useVerdicts';

interface VerdictBarProps {
  readonly header: EventHeader;
  readonly verdicts: VerdictBook;
  /** Called as a note is begun, so that Play does not take its event away. */
  readonly onNote: () => void;
}

export function VerdictBar({ header, verdicts, onNote }: VerdictBarProps) {
  const id = { run: header.run, event: header.event };
  const given = verdicts.of(id);
  const noteInput = useRef<HTMLInputElement>(null);
  const [draft, setDraft] = useState<{ id: typeof id; note: string; over: string }>();
  const saved = given?.note ?? '';
  const typing =
    draft && formatEventId(draft.id) === formatEventId(id) && draft.over === saved ? draft : undefined;
  const judge = (verdict: string | null) => verdicts.judge({ ...id, verdict });

  useVerdictKeys(judge);
  useShortcuts('Verdicts', [{ keys: ['n'], does: 'Write a note', run: () => noteInput.current?.focus() }]);

  if (verdicts.problem) {
    return (
      <span className={styles.refusal} role="alert">
        {verdicts.problem.message}
      </span>
    );
  }
  const isOwnWord = given?.verdict && !VERDICTS.some(({ verdict }) => verdict === given.verdict);
  return (
    <div className={styles.verdict} role="group" aria-label="Verdict">
      {isOwnWord && <Badge>{given.verdict}</Badge>}
      {VERDICTS.map(({ verdict, key }) => (
        <Button
          key={verdict}
          pressed={given?.verdict === verdict}
          title={`Mark as ${verdict} (${key})`}
          onClick={() => judge(given?.verdict === verdict ? null : verdict)}
        >
          <kbd aria-hidden>{key}</kbd>
          {verdict}
        </Button>
      ))}
      <TextInput
        ref={noteInput}
        label="Note"
        placeholder="Note (N)"
        maxLength={LONGEST_NOTE}
        value={typing?.note ?? saved}
        onFocus={onNote}
        onChange={(note) => setDraft({ id, note, over: saved })}
        onBlur={() => typing && typing.note !== saved && verdicts.judge({ ...id, note: typing.note })}
        onKeyDown={({ key, currentTarget }) => (key === 'Enter' || key === 'Escape') && currentTarget.blur()}
      />
    </div>
  );
}
