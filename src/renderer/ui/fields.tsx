import { type ComponentProps, createContext, type ReactNode, type Ref, use, useId } from 'react';
import { releaseFocus } from './Button';
import { type Choice, labelled } from './choices';
import styles from './fields.module.css';

const FieldId = createContext<string | undefined>(undefined);

interface FieldProps {
  readonly label: string;
  readonly unit?: string;
  /** Shown under the pointer. */
  readonly hint?: string;
  /** The label beside the control, for toolbars. */
  readonly inline?: boolean;
  readonly children: ReactNode;
}

/** A label for the one control inside it. */
export function Field({ label, unit, hint, inline, children }: FieldProps) {
  const id = useId();
  return (
    <div className={styles.field} data-inline={inline || undefined} title={hint}>
      <span className={styles.label}>
        <label htmlFor={id}>{label}</label> {unit && <span className={styles.unit}>{unit}</span>}
      </span>
      <FieldId value={id}>{children}</FieldId>
    </div>
  );
}

export interface ControlProps<T> {
  /** The accessible name, when there is no `Field` around it. */
  readonly label?: string;
  readonly value: T;
  readonly onChange: (value: T) => void;
  readonly disabled?: boolean;
  readonly width?: number;
}

type TextInputProps = ControlProps<string> & Omit<ComponentProps<'input'>, keyof ControlProps<string>>;

/** Reports every keystroke. */
export function TextInput({ label, onChange, width, ...rest }: TextInputProps) {
  return (
    <input
      id={use(FieldId)}
      className={styles.input}
      style={{ width }}
      aria-label={label}
      spellCheck={false}
      autoComplete="off"
      onChange={({ target }) => onChange(target.value)}
      {...rest}
    />
  );
}

export function Select<T extends string>({
  label,
  choices,
  value,
  onChange,
  disabled,
  width,
}: ControlProps<T> & { readonly choices: readonly Choice<T>[] }) {
  return (
    <select
      id={use(FieldId)}
      className={styles.input}
      style={{ width }}
      aria-label={label}
      value={value}
      disabled={disabled}
      onChange={({ target }) => onChange(target.value as T)}
    >
      {choices.map(labelled).map((choice) => (
        <option key={choice.value} value={choice.value} disabled={choice.disabled}>
          {choice.label}
        </option>
      ))}
    </select>
  );
}

export function Checkbox({
  label,
  hint,
  value,
  onChange,
  disabled,
}: ControlProps<boolean> & { readonly label: string; readonly hint?: string }) {
  return (
    <label className={styles.checkbox} title={hint}>
      <input
        type="checkbox"
        checked={value}
        disabled={disabled}
        onClick={releaseFocus}
        onChange={({ target }) => onChange(target.checked)}
      />
      {label}
    </label>
  );
}

export function Slider({
  label,
  value,
  onChange,
  disabled,
  width,
  ...range
}: ControlProps<number> & { readonly min: number; readonly max: number; readonly step?: number }) {
  return (
    <input
      id={use(FieldId)}
      type="range"
      className={styles.slider}
      style={{ width }}
      aria-label={label}
      value={value}
      disabled={disabled}
      onChange={({ target }) => onChange(target.valueAsNumber)}
      {...range}
    />
  );
}

/** A column of fields. Its submit button does nothing while a field holds text that was refused. */
export function Form({
  ref,
  onSubmit,
  children,
}: {
  /** For a button outside the form, which calls `requestSubmit`. */
  readonly ref?: Ref<HTMLFormElement>;
  readonly onSubmit: () => void;
  readonly children: ReactNode;
}) {
  return (
    <form
      ref={ref}
      className={styles.form}
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        onSubmit();
      }}
    >
      {children}
    </form>
  );
}
