import { CircleAlert, CircleCheck, Info, LoaderCircle, type LucideIcon, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Problem } from '@/api/problem';
import { Button } from './Button';
import { flagsAsFields } from './format';
import styles from './notices.module.css';

export type Tone = 'info' | 'good' | 'warning' | 'danger';

const ICONS = { info: Info, good: CircleCheck, warning: TriangleAlert, danger: CircleAlert };
const MOST_WARNINGS_OPEN = 2;

export function Badge({
  tone,
  hint,
  children,
}: {
  readonly tone?: Tone;
  readonly hint?: string;
  readonly children: ReactNode;
}) {
  return (
    <span className={styles.badge} data-tone={tone} title={hint}>
      {children}
    </span>
  );
}

export function Notice({
  tone = 'info',
  action,
  children,
}: {
  readonly tone?: Tone;
  readonly action?: ReactNode;
  readonly children: ReactNode;
}) {
  const Icon = ICONS[tone];
  return (
    <div className={styles.notice} data-tone={tone} role={tone === 'danger' ? 'alert' : 'status'}>
      <Icon aria-hidden />
      <div className={styles.text}>{children}</div>
      {action}
    </div>
  );
}

/** Nothing when there is no problem. */
export function ProblemNotice({
  problem,
  onRetry,
}: {
  readonly problem: Problem | null | undefined;
  readonly onRetry?: () => void;
}) {
  if (!problem) return null;
  return (
    <Notice tone="danger" action={onRetry && <Button onClick={() => onRetry()}>Try again</Button>}>
      {flagsAsFields(problem.message)}
    </Notice>
  );
}

/** Nothing when there are none; many are folded away behind their count. */
export function Warnings({ warnings }: { readonly warnings: readonly string[] | undefined }) {
  if (!warnings?.length) return null;
  const lines = warnings.map((warning, at) => <p key={at}>{flagsAsFields(warning)}</p>);
  if (lines.length <= MOST_WARNINGS_OPEN) return <Notice tone="warning">{lines}</Notice>;
  return (
    <Notice tone="warning">
      <details>
        <summary>{lines.length} warnings</summary>
        {lines}
      </details>
    </Notice>
  );
}

/** Fills a place that has nothing to show yet, and says what to do. */
export function Empty({
  icon: Icon,
  title,
  children,
}: {
  readonly icon?: LucideIcon;
  readonly title?: string;
  readonly children?: ReactNode;
}) {
  return (
    <div className={styles.empty}>
      {Icon && <Icon aria-hidden />}
      {title && <strong>{title}</strong>}
      {children}
    </div>
  );
}

/** Appears only if the wait is long enough to notice. */
export function Spinner({ label = 'Loading' }: { readonly label?: string }) {
  return <LoaderCircle className={styles.spinner} role="img" aria-label={label} aria-hidden={false} />;
}

export function Loading() {
  return (
    <div className={styles.empty} aria-busy>
      <Spinner />
    </div>
  );
}

/** In place of a reply that is on its way, or has failed: `if (!data) return <Pending {...call} />`. */
export function Pending({
  problem,
  retry,
}: {
  readonly problem: Problem | undefined;
  readonly retry: () => void;
}) {
  if (!problem) return <Loading />;
  return (
    <Empty>
      <ProblemNotice problem={problem} onRetry={retry} />
    </Empty>
  );
}
