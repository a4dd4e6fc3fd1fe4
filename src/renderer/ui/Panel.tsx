import { Maximize2, Minimize2 } from 'lucide-react';
import { type ReactNode, use, useEffect, useState } from 'react';
import type { Problem } from '@/api/problem';
import { FigureContext, useFigureList } from '../plots/figure';
import { useShortcuts } from '../workspace';
import { VisibleContext } from '../workspace/shortcuts';
import { Boundary } from './Boundary';
import { IconButton } from './Button';
import { type Exportable, ExportMenu } from './ExportMenu';
import { Empty, ProblemNotice, Spinner } from './notices';
import styles from './Panel.module.css';

interface PanelProps extends Exportable {
  readonly subtitle?: ReactNode;
  /** Controls in the title bar. */
  readonly actions?: ReactNode;
  /** Its place in a `PanelGrid`. */
  readonly area?: string;
  /** Shown in place of the children. */
  readonly problem?: Problem | null;
  readonly onRetry?: () => void;
  readonly busy?: boolean;
  /** Padding and scrolling, for text and forms. Plots and tables fill the panel. */
  readonly padded?: boolean;
  readonly children?: ReactNode;
}

const COVERED = 'main :not([data-enlarged] *, [tabindex="-1"])';

/** Restores the panel on Escape, and when the focus goes to something that it covers. */
function Backdrop({ restore }: { readonly restore: () => void }) {
  useShortcuts('Panels', [{ keys: ['Escape'], does: 'Restore the enlarged panel', run: restore }]);
  const isShown = use(VisibleContext);
  useEffect(() => {
    function onFocus({ target }: FocusEvent) {
      if (isShown && target instanceof Element && target.matches(COVERED)) restore();
    }
    addEventListener('focusin', onFocus);
    return () => removeEventListener('focusin', onFocus);
  }, [isShown, restore]);
  return <div className={styles.behind} />;
}

/** A titled region that can be enlarged, contains its failures, and exports the plots inside it. */
export function Panel({
  subtitle,
  actions,
  area,
  problem,
  onRetry,
  busy,
  padded,
  children,
  ...exportable
}: PanelProps) {
  const { title } = exportable;
  const [enlarged, setEnlarged] = useState(false);
  const [figures, register] = useFigureList();
  return (
    <div className={styles.place} style={{ gridArea: area }}>
      {enlarged && <Backdrop restore={() => setEnlarged(false)} />}
      <section
        className={styles.panel}
        aria-label={title}
        aria-busy={busy}
        data-enlarged={enlarged || undefined}
      >
        <header className={styles.header}>
          <h2>{title}</h2>
          <span className={styles.subtitle}>{subtitle}</span>
          {busy && <Spinner />}
          {actions}
          <span className={styles.tools}>
            {!problem && <ExportMenu figures={figures} {...exportable} />}
            <IconButton
              icon={enlarged ? Minimize2 : Maximize2}
              label={enlarged ? 'Restore' : 'Enlarge'}
              onClick={() => setEnlarged(!enlarged)}
            />
          </span>
        </header>
        <div className={styles.body} data-padded={padded || undefined}>
          {problem ? (
            <Empty>
              <ProblemNotice problem={problem} onRetry={onRetry} />
            </Empty>
          ) : (
            <FigureContext value={register}>
              <Boundary>{children}</Boundary>
            </FigureContext>
          )}
        </div>
      </section>
    </div>
  );
}
