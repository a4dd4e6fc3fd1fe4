import { type KeyboardEvent, useEffect, useId, useRef, useState } from 'react';
import { option, readOption } from '@/api/options';
import { type Bounds, value as valueType, type ValueType } from '@/api/values';
import { type ControlProps, TextInput } from './fields';
import styles from './fields.module.css';

interface ParsedInputProps<T> extends ControlProps<T | undefined> {
  readonly type: ValueType<T>;
  readonly placeholder?: string;
}

/**
 * Text that is read as the command line would read it, on Enter or on leaving the field.
 * Empty gives undefined. What is refused stays, with the reason, and Escape takes it back.
 */
export function ParsedInput<T>({ type, value, onChange, ...rest }: ParsedInputProps<T>) {
  const written = value === undefined ? '' : type.write(value);
  const [draft, setDraft] = useState<{ text: string; over: string; complaint?: string }>();
  const typing = draft?.over === written ? draft : undefined;
  const complaint = typing?.complaint ?? '';
  const input = useRef<HTMLInputElement>(null);
  const complaintId = useId();
  useEffect(() => input.current?.setCustomValidity(complaint), [complaint]);

  useEffect(() => {
    // Of a path that is too long for its field, the end tells most.
    const field = input.current!;
    if (type.control.endsWith('-path') && field !== document.activeElement)
      field.scrollLeft = field.scrollWidth;
  });

  function commit() {
    if (!typing) return;
    const read = typing.text.trim() === '' ? undefined : readOption(option(type, { help: '' }), typing.text);
    if (read?.ok === false) {
      setDraft({ ...typing, complaint: `It ${read.complaint}.` });
      return;
    }
    setDraft(undefined);
    if (typing.text !== written) onChange(read?.value as T | undefined);
  }

  function onKeyDown({ key }: KeyboardEvent) {
    if (key === 'Enter') commit();
    if (key === 'Escape' && typing) setDraft(undefined);
    else if (key === 'Escape') input.current?.blur();
  }

  return (
    <span className={styles.parsed}>
      <TextInput
        {...rest}
        ref={input}
        value={typing?.text ?? written}
        onChange={(text) => setDraft({ text, over: written })}
        onBlur={commit}
        onKeyDown={onKeyDown}
        aria-invalid={complaint !== ''}
        aria-describedby={complaint ? complaintId : undefined}
      />
      {complaint && (
        <span id={complaintId} role="alert" className={styles.complaint}>
          {complaint}
        </span>
      )}
    </span>
  );
}

type NumberInputProps = Omit<ParsedInputProps<number>, 'type'> & Bounds & { readonly integer?: boolean };

export function NumberInput({ min, max, above, integer, ...rest }: NumberInputProps) {
  return <ParsedInput type={valueType[integer ? 'integer' : 'number']({ min, max, above })} {...rest} />;
}
