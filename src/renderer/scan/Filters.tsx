import { Plus, X } from 'lucide-react';
import { z } from 'zod';
import { eventOptions } from '@/api/events/selection-options';
import { COLUMN_NAMES, type ColumnName, COLUMNS, isNumeric, titleWithUnit } from '@/api/scan/columns';
import { type Filter, NONE, type QueryOptions, readEnd, writeEnd } from '@/api/scan/query';
import type { ScanSummary } from '@/api/scan/types';
import { VERDICTS } from '@/api/scan/verdicts';
import { value, type ValueType } from '@/api/values';
import { Button, IconButton, Menu, Muted, OptionsForm, ParsedInput, Section } from '../ui';
import { withFilter } from './query-edits';
import styles from './scan.module.css';

/** Past this many words, a column is filtered by typing. */
const MOST_TOGGLES = 8;

interface FiltersProps {
  readonly summary: ScanSummary;
  readonly options: QueryOptions;
  readonly onChange: (options: QueryOptions) => void;
}

interface FilterProps {
  readonly filter: Filter;
  readonly onChange: (filter: Filter | null) => void;
}

/** The words of each column that is filtered by toggles. */
function toggledWords({ columns, options }: ScanSummary): [ColumnName, readonly string[]][] {
  const verdicts = new Set([...VERDICTS.map(({ verdict }) => verdict), ...(columns.verdict ?? []), NONE]);
  const others = options.method === 'plain' ? ['detected', 'no pulse', 'no direction'] : ['mapped'];
  const all: [ColumnName, readonly string[]][] = [
    ['status', columns.status?.filter((status) => !others.includes(status)) ?? []],
    ['verdict', [...verdicts]],
    ['pol', columns.pol ?? []],
    ['trigger', columns.trigger ?? []],
  ];
  return all.filter(([, words]) => words.length > 1 && words.length <= MOST_TOGGLES);
}

export function Filters({ summary, options, onChange }: FiltersProps) {
  const { where = [] } = options;
  const toggled = toggledWords(summary);
  const isToggled = (name: ColumnName) => toggled.some(([column]) => column === name);
  const filterOf = (name: ColumnName) => where.find(({ column }) => column === name);
  const setter = (name: ColumnName) => (filter: Filter | null) => onChange(withFilter(options, name, filter));
  const addable = COLUMN_NAMES.filter(
    (name) => summary.columns[name] && COLUMNS[name].type !== 'flag' && !isToggled(name) && !filterOf(name),
  );
  const add = (column: ColumnName) =>
    setter(column)(isNumeric(column) ? { column, min: null, max: null } : { column, words: [] });
  return (
    <>
      {toggled.map(([column, words]) => (
        <Toggles
          key={column}
          words={words}
          filter={filterOf(column) ?? { column, words: [] }}
          onChange={setter(column)}
        />
      ))}
      <Section title="Filters">
        <Menu
          trigger={<Button icon={Plus}>Add a filter</Button>}
          items={addable.map((name) => ({ label: COLUMNS[name].title, run: () => add(name) }))}
        />
        {where.every(({ column }) => isToggled(column)) && <Muted>Or drag on a plot.</Muted>}
        {where
          .filter(({ column }) => !isToggled(column))
          .map((filter) => (
            <TypedFilter key={filter.column} filter={filter} onChange={setter(filter.column)} />
          ))}
      </Section>
      <Section title="Select events" folded>
        <OptionsForm options={eventOptions} values={options} onChange={onChange} />
      </Section>
    </>
  );
}

/** With none pressed, every row is kept. */
function Toggles({ words, filter, onChange }: FilterProps & { readonly words: readonly string[] }) {
  const { column } = filter;
  const chosen = 'words' in filter ? filter.words : [];
  function toggle(word: string) {
    const next = chosen.includes(word) ? chosen.filter((other) => other !== word) : [...chosen, word];
    onChange(next.length > 0 ? { column, words: next } : null);
  }
  return (
    <Section title={COLUMNS[column].title}>
      <div className={styles.toggles} role="group" aria-label={COLUMNS[column].title}>
        {words.map((word) => (
          <Button key={word} pressed={chosen.includes(word)} onClick={() => toggle(word)}>
            {word}
          </Button>
        ))}
      </div>
    </Section>
  );
}

function endType(column: ColumnName, { min = -Infinity, max = Infinity }): ValueType<number> {
  const number = z.number(column === 'time' ? 'must be a time such as 2025-12-19 10:30' : 'must be a number');
  const isInOrder = (end: number) => COLUMNS[column].wraps === true || (end >= min && end <= max);
  return {
    ...value.number(),
    schema: number.refine(isInOrder, 'must not pass the other end'),
    read: (text) => readEnd(column, text),
    write: (end) => writeEnd(column, end),
  };
}

function TypedFilter({ filter, onChange }: FilterProps) {
  const { column } = filter;
  const { title } = COLUMNS[column];
  return (
    <div className={styles.filter} data-stacked={column === 'time' || 'words' in filter || undefined}>
      <span className={styles.name}>{titleWithUnit(column)}</span>
      <IconButton icon={X} label={`Remove the filter on ${title}`} onClick={() => onChange(null)} />
      <div className={styles.ends}>
        {'words' in filter ? (
          <ParsedInput
            label={title}
            placeholder="words, or none"
            type={value.list(value.text())}
            value={filter.words.length > 0 ? [...filter.words] : undefined}
            onChange={(words = []) => onChange({ column, words })}
          />
        ) : (
          <>
            <ParsedInput
              label={`${title} from`}
              placeholder="from"
              type={endType(column, { max: filter.max ?? undefined })}
              value={filter.min ?? undefined}
              onChange={(min) => onChange({ ...filter, min: min ?? null })}
            />
            <ParsedInput
              label={`${title} to`}
              placeholder="to"
              type={endType(column, { min: filter.min ?? undefined })}
              value={filter.max ?? undefined}
              onChange={(max) => onChange({ ...filter, max: max ?? null })}
            />
          </>
        )}
      </div>
    </div>
  );
}
