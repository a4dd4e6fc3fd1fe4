import type { Option, OptionInputs, Options } from '@/api/options';
import { Checkbox, Field, Select } from './fields';
import styles from './fields.module.css';
import { ParsedInput } from './ParsedInput';
import { PathInput } from './PathInput';

function inWords(name: string): string {
  const words = name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}

interface OptionFieldProps {
  readonly name: string;
  readonly option: Option;
  readonly value: unknown;
  readonly onChange: (value: unknown) => void;
  readonly disabled: boolean | undefined;
}

function OptionField({ name, option, value, ...control }: OptionFieldProps) {
  const { type, help, unit, otherwise, label = inWords(name) } = option;
  const preset = option.default === undefined ? undefined : type.write(option.default);
  if (type.control === 'switch') {
    return <Checkbox label={label} hint={help} value={Boolean(value ?? option.default)} {...control} />;
  }
  const placeholder = preset ?? otherwise ?? (type.control === 'number' ? '' : type.placeholder);
  const hint = [
    help,
    type.control === 'text' && `Written as ${type.placeholder}.`,
    otherwise && `Default: ${otherwise}.`,
  ];
  const unset = preset === undefined ? [{ value: '', label: otherwise ?? 'none' }] : [];
  return (
    <Field label={label} unit={unit} hint={hint.filter(Boolean).join(' ')}>
      {type.control === 'choice' && (
        <Select
          choices={[...unset, ...(type.choices ?? [])]}
          value={value === undefined ? (preset ?? '') : type.write(value)}
          disabled={control.disabled}
          onChange={(text) => control.onChange(text === '' ? undefined : type.read(text))}
        />
      )}
      {(type.control === 'input-path' || type.control === 'output-path') && (
        <PathInput
          access={type.control === 'input-path' ? 'read' : 'write'}
          title={label}
          value={value as string | undefined}
          placeholder={otherwise}
          {...control}
        />
      )}
      {(type.control === 'number' || type.control === 'text') && (
        <ParsedInput type={type} value={value} placeholder={placeholder} {...control} />
      )}
    </Field>
  );
}

interface OptionsFormProps<Declared extends Options> {
  readonly options: Declared;
  /** The options to show, in order. All of them by default. */
  readonly only?: readonly (keyof Declared & string)[];
  /** Those that the user has set. Other keys are passed through. */
  readonly values: Partial<OptionInputs<Declared>>;
  readonly onChange: (values: OptionInputs<Declared>) => void;
  readonly disabled?: boolean;
}

/** A field for each declared option, in as many columns as fit. An empty field shows its default. */
export function OptionsForm<Declared extends Options>({
  options,
  only,
  values,
  onChange,
  disabled,
}: OptionsFormProps<Declared>) {
  const set: Record<string, unknown> = values;
  function change(name: string, value: unknown) {
    const entries = Object.entries({ ...set, [name]: value }).filter(([, item]) => item !== undefined);
    onChange(Object.fromEntries(entries) as OptionInputs<Declared>);
  }
  return (
    <div className={styles.options}>
      {(only ?? Object.keys(options)).map((name) => (
        <OptionField
          key={name}
          name={name}
          option={options[name]!}
          value={set[name]}
          disabled={disabled}
          onChange={(value) => change(name, value)}
        />
      ))}
    </div>
  );
}
