import { Tabs as Radix } from 'radix-ui';
import { type ReactNode, use, useState } from 'react';
import { VisibleContext } from '../workspace/shortcuts';
import { Boundary } from './Boundary';
import { releaseFocus } from './Button';
import styles from './Tabs.module.css';

interface TabsProps<T extends string> {
  readonly label: string;
  readonly value: T;
  readonly onChange: (value: T) => void;
  readonly tabs: readonly {
    readonly value: T;
    readonly label: string;
    readonly content: ReactNode;
    /** Once shown, it stays mounted while hidden: for a tab that runs a job. */
    readonly keepMounted?: boolean;
  }[];
  /** Shown in the same row, after the tabs. */
  readonly actions?: ReactNode;
}

/** Fills its parent. */
export function Tabs<T extends string>({ label, value, onChange, tabs, actions }: TabsProps<T>) {
  const visible = use(VisibleContext);
  const shown = tabs.some((tab) => tab.value === value) ? value : tabs[0]?.value;
  const [visited, setVisited] = useState([shown]);
  if (!visited.includes(shown)) setVisited([...visited, shown]);
  const mounted = tabs.filter(
    (tab) => tab.value === shown || (tab.keepMounted && visited.includes(tab.value)),
  );
  return (
    <Radix.Root className={styles.tabs} value={shown} onValueChange={(next) => onChange(next as T)}>
      <div className={styles.bar}>
        <Radix.List className={styles.list} aria-label={label}>
          {tabs.map((tab) => (
            <Radix.Trigger key={tab.value} value={tab.value} onClickCapture={releaseFocus}>
              {tab.label}
            </Radix.Trigger>
          ))}
        </Radix.List>
        {actions && <div className={styles.actions}>{actions}</div>}
      </div>
      {mounted.map((tab) => (
        <Radix.Content
          key={tab.value}
          className={styles.content}
          value={tab.value}
          forceMount
          tabIndex={-1}
          hidden={tab.value !== shown}
        >
          <VisibleContext value={visible && tab.value === shown}>
            <Boundary>{tab.content}</Boundary>
          </VisibleContext>
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
