import { Fragment, type ReactNode } from 'react';
import styles from './layout.module.css';

interface Parent {
  readonly children: ReactNode;
}

interface ViewLayoutProps extends Parent {
  readonly toolbar?: ReactNode;
  /** A scrolling column on the left, for options. */
  readonly sidebar?: ReactNode;
  readonly sidebarWidth?: number;
}

/** The frame of a view. Its children stack, and a `PanelGrid` or `Panel` among them takes the room left. */
export function ViewLayout({ toolbar, sidebar, sidebarWidth = 272, children }: ViewLayoutProps) {
  return (
    <div className={styles.view}>
      {toolbar && <div className={styles.toolbar}>{toolbar}</div>}
      <div className={styles.beside}>
        {sidebar && (
          <aside className={styles.sidebar} style={{ width: sidebarWidth }}>
            {sidebar}
          </aside>
        )}
        <div className={styles.main}>{children}</div>
      </div>
    </div>
  );
}

interface PanelGridProps extends Parent {
  /** CSS track lists, such as `240px 1fr`. */
  readonly columns?: string;
  readonly rows?: string;
  /** A string per row, naming each panel's `area`. */
  readonly areas?: readonly string[];
}

export function PanelGrid({ columns, rows, areas, children }: PanelGridProps) {
  const gridTemplateAreas = areas?.map((row) => `"${row}"`).join(' ');
  return (
    <div
      className={styles.grid}
      style={{ gridTemplateColumns: columns, gridTemplateRows: rows, gridTemplateAreas }}
    >
      {children}
    </div>
  );
}

export function Row({ children }: Parent) {
  return <div className={styles.row}>{children}</div>;
}

/** Pushes what follows it to the far end of a row. */
export function Spacer() {
  return <span className={styles.spacer} />;
}

export function Divider() {
  return <span className={styles.divider} />;
}

export function Muted({ children }: Parent) {
  return <span className={styles.muted}>{children}</span>;
}

/** A titled group in a sidebar or dialog. With `folded`, it opens on a click, or when a refused field stops its form. */
export function Section({
  title,
  folded,
  children,
}: Parent & { readonly title: string; readonly folded?: boolean }) {
  const body = <div className={styles.stack}>{children}</div>;
  return folded ? (
    <details className={styles.section} onInvalidCapture={({ currentTarget }) => (currentTarget.open = true)}>
      <summary>{title}</summary>
      {body}
    </details>
  ) : (
    <section className={styles.section}>
      <h3>{title}</h3>
      {body}
    </section>
  );
}

/** A named value in a toolbar. Tests find it by its label. */
export function Stat({ label, children }: Parent & { readonly label: string }) {
  return (
    <span className={styles.stat}>
      <span aria-hidden>{label}</span>
      <output aria-label={label} aria-live="off">
        {children}
      </output>
    </span>
  );
}

/** Names and values, a line each. Those without a value are left out. */
export function Facts({ facts }: { readonly facts: Readonly<Record<string, ReactNode>> }) {
  const known = Object.entries(facts).filter(
    ([, fact]) => fact !== undefined && fact !== null && fact !== false,
  );
  return (
    <dl className={styles.facts}>
      {known.map(([name, fact]) => (
        <Fragment key={name}>
          <dt>{name}</dt>
          <dd>{fact}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
