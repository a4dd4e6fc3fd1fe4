import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, MouseEvent } from 'react';
import styles from './Button.module.css';

export interface ButtonProps extends Omit<ComponentProps<'button'>, 'className'> {
  readonly variant?: 'primary' | 'plain' | 'quiet' | 'danger';
  readonly icon?: LucideIcon;
  /** Makes it a toggle. */
  readonly pressed?: boolean;
}

/** After a click with the pointer, Space and the arrows should go on being the view's shortcuts. */
export function releaseFocus({ detail, currentTarget }: MouseEvent<HTMLElement>): void {
  if (detail > 0 && !currentTarget.closest('[role=dialog]')) currentTarget.blur();
}

export function Button({ variant = 'plain', icon: Icon, pressed, children, ...rest }: ButtonProps) {
  return (
    <button
      type="button"
      className={styles.button}
      data-variant={variant}
      data-icon-only={children === undefined || undefined}
      aria-pressed={pressed}
      onClickCapture={releaseFocus}
      {...rest}
    >
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

export function IconButton({
  label,
  ...rest
}: ButtonProps & { readonly icon: LucideIcon; readonly label: string }) {
  return <Button variant="quiet" aria-label={label} title={label} {...rest} />;
}
