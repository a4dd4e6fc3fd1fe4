import { create } from 'zustand';
import { toProblem } from '@/api/problem';

const SHOWN_MS = 5000;
const MOST_SHOWN = 4;

export interface Toast {
  readonly tone: 'good' | 'info' | 'danger';
  readonly message: string;
}

export const useToasts = create<{ readonly toasts: readonly Toast[] }>(() => ({ toasts: [] }));

export function dismiss(toast: Toast): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other !== toast) }));
}

/** A passing message in the corner. A failure stays until it is dismissed. */
export function notify(message: string, tone: Toast['tone'] = 'good'): void {
  const toast = { tone, message };
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter((other) => other.message !== message), toast].slice(-MOST_SHOWN),
  }));
  if (tone !== 'danger') setTimeout(() => dismiss(toast), SHOWN_MS);
}

/** For a failure that belongs to no panel: `call(...).catch(reportProblem)`. */
export function reportProblem(error: unknown): void {
  const { kind, message } = toProblem(error);
  if (kind !== 'cancelled') notify(message, 'danger');
}
