import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { type ReactNode, useState } from 'react';
import { Boundary } from './Boundary';
import { Button, IconButton } from './Button';
import { Form } from './fields';
import styles from './overlays.module.css';

interface DialogProps {
  readonly title: string;
  readonly onClose: () => void;
  /** Called by Enter in a field, and by an action of the type `submit`. */
  readonly onSubmit?: () => void;
  /** Buttons, which follow Cancel. */
  readonly actions?: ReactNode;
  /** In place of "Cancel". */
  readonly dismissal?: string;
  readonly width?: number;
  readonly children: ReactNode;
}

/** Enter then submits the form, where a button that comes earlier would take it. */
function focusFirstField(event: Event): void {
  const field = (event.target as HTMLElement).querySelector<HTMLInputElement>('input:not([type], :disabled)');
  field?.focus();
  if (field !== document.activeElement) return;
  field?.select();
  event.preventDefault();
}

/** Modal, and open for as long as it is rendered. */
export function Dialog({
  title,
  onClose,
  onSubmit,
  actions,
  dismissal = 'Cancel',
  width = 440,
  children,
}: DialogProps) {
  const [opener] = useState(document.activeElement);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        {/* Radix's own overlay injects a style sheet, which the content policy forbids. */}
        <div className={styles.backdrop}>
          <Radix.Content
            className={styles.dialog}
            style={{ width }}
            aria-describedby={undefined}
            onOpenAutoFocus={focusFirstField}
            onCloseAutoFocus={() => opener instanceof HTMLElement && opener.focus()}
          >
            <Radix.Title className={styles.title}>{title}</Radix.Title>
            <Form onSubmit={() => onSubmit?.()}>
              <div className={styles.body}>
                <Boundary>{children}</Boundary>
              </div>
              {actions && (
                <footer className={styles.footer}>
                  <Button onClick={onClose}>{dismissal}</Button>
                  {actions}
                </footer>
              )}
            </Form>
            <span className={styles.close}>
              <IconButton icon={X} label="Close" onClick={onClose} />
            </span>
          </Radix.Content>
        </div>
      </Radix.Portal>
    </Radix.Root>
  );
}
