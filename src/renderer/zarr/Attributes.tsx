import { ExternalLink, Link } from 'lucide-react';
import { useState } from 'react';
import type { RefLink } from '@/api/zarr/types';
import { Button, count, Muted } from '../ui';
import { openDataset } from '../workspace';
import styles from './Explorer.module.css';

const ITEMS_AT_ONCE = 100;
const LONGEST_TEXT = 2000;
const LONGEST_INLINE_LIST = 12;

interface Linked {
  readonly refs: readonly RefLink[];
  readonly onGo: (node: string) => void;
}

const isNested = (value: unknown): value is object => typeof value === 'object' && value !== null;

function plainText(value: unknown): string {
  const text = Array.isArray(value)
    ? `[${value.map(plainText).join(', ')}]`
    : isNested(value)
      ? '{}'
      : String(value);
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

/** Another store is opened only by a click. */
function RefValue({
  link: { node = '', store, value, problem },
  onGo,
}: { readonly link: RefLink } & Pick<Linked, 'onGo'>) {
  if (problem !== undefined) return <span className={styles.broken}>{problem}</span>;
  const go =
    store === undefined
      ? () => onGo(node)
      : () => void openDataset(store, node === '' ? {} : { as: 'zarr', state: { node } });
  const Icon = store === undefined ? Link : ExternalLink;
  return (
    <>
      <button type="button" role="link" className={styles.link} onClick={go}>
        <Icon aria-hidden />
        {store === undefined || node !== '' ? `${store ?? ''}/${node}` : store}
      </button>
      {value !== undefined && ` = ${plainText(value)}`}
    </>
  );
}

function Entry({
  name,
  value,
  at,
  ...linked
}: { readonly name: string; readonly value: unknown; readonly at: string } & Linked) {
  const size = isNested(value) ? Object.keys(value).length : 0;
  const link = linked.refs.find((ref) => ref.at === at || (size === 1 && ref.at === `${at}/ref`));
  const [isOpen, setIsOpen] = useState(() => linked.refs.some((ref) => ref.at.startsWith(`${at}/`)));
  const isFlatList = Array.isArray(value) && size <= LONGEST_INLINE_LIST && !value.some(isNested);
  if (link || size === 0 || isFlatList) {
    return (
      <div className={styles.entry}>
        <span>{name}</span>
        <span>{link ? <RefValue link={link} onGo={linked.onGo} /> : plainText(value)}</span>
      </div>
    );
  }
  return (
    <details
      className={styles.nested}
      open={isOpen}
      onToggle={(event) => setIsOpen(event.currentTarget.open)}
    >
      <summary>
        {name} <Muted>{Array.isArray(value) ? `[${count(size)}]` : `{${count(size)}}`}</Muted>
      </summary>
      {isOpen && <Attributes value={value as object} at={at} {...linked} />}
    </details>
  );
}

/** Nested values as text, with refs as links. What is folded is not drawn. */
export function Attributes({
  value,
  at = '/attributes',
  ...linked
}: { readonly value: object; readonly at?: string } & Linked) {
  const [most, setMost] = useState(ITEMS_AT_ONCE);
  const entries: [string, unknown][] = Object.entries(value);
  if (entries.length === 0) return <Muted>None.</Muted>;
  return (
    <div className={styles.entries}>
      {entries.slice(0, most).map(([name, item]) => (
        <Entry
          key={name}
          name={name}
          value={item}
          at={`${at}/${name.replaceAll('~', '~0').replaceAll('/', '~1')}`}
          {...linked}
        />
      ))}
      {entries.length > most && (
        <Button onClick={() => setMost(10 * most)}>Show more of {count(entries.length)}</Button>
      )}
    </div>
  );
}
