import type { LucideIcon } from 'lucide-react';
import { DropdownMenu, Popover as Radix } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import styles from './overlays.module.css';

const PLACEMENT = { align: 'end', sideOffset: 4, collisionPadding: 8 } as const;

interface PopoverProps {
  readonly label: string;
  /** A `Button` or an `IconButton`. */
  readonly trigger: ReactElement;
  readonly width?: number;
  readonly children: ReactNode;
}

export function Popover({ label, trigger, width = 320, children }: PopoverProps) {
  return (
    <Radix.Root>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content className={styles.popover} style={{ width }} aria-label={label} {...PLACEMENT}>
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

interface MenuItem {
  readonly label: string;
  readonly icon?: LucideIcon;
  readonly disabled?: boolean;
  readonly run: () => void;
}

export function Menu({
  trigger,
  items,
}: {
  readonly trigger: ReactElement;
  readonly items: readonly MenuItem[];
}) {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className={styles.menu} {...PLACEMENT}>
          {items.map(({ label, icon: Icon, disabled, run }) => (
            <DropdownMenu.Item key={label} disabled={disabled} onSelect={() => run()}>
              {Icon && <Icon aria-hidden />}
              {label}
            </DropdownMenu.Item>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
