import { X } from 'lucide-react';
import { useConnection } from '../client/transport';
import { Button, IconButton, Notice } from '../ui';
import { dismiss, useToasts } from '../workspace/toasts';
import styles from './App.module.css';

export function Toasts() {
  const { toasts } = useToasts();
  const lost = useConnection((connection) => connection.lost);
  return (
    <div className={styles.toasts}>
      {toasts.map((toast) => (
        <Notice
          key={toast.message}
          tone={toast.tone}
          action={<IconButton icon={X} label="Dismiss" onClick={() => dismiss(toast)} />}
        >
          {toast.message}
        </Notice>
      ))}
      {lost && (
        <Notice tone="danger" action={<Button onClick={() => location.reload()}>Reconnect</Button>}>
          The server no longer answers.
        </Notice>
      )}
    </div>
  );
}
