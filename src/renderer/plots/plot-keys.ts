import type { Shortcut } from '../workspace';

const ARROWS = '← → ↑ ↓';

/** For the list under `?`. `PlotFrame` acts on them, and only while it has the focus. */
export const PLOT_KEYS: readonly Omit<Shortcut, 'run'>[] = [
  { keys: [ARROWS], does: 'Move the cursor' },
  { keys: [`Alt+${ARROWS}`], does: 'Move it by one pixel' },
  { keys: ['Enter'], does: 'Pick, as a click does' },
  { keys: ['b'], does: 'Begin or end a box that selects' },
  { keys: ['+', '-', 'Wheel'], does: 'Zoom' },
  { keys: [`Shift+${ARROWS}`, 'Drag'], does: 'Pan' },
  { keys: ['Backspace', 'Double click'], does: 'Show all again' },
  { keys: ['Escape'], does: 'Leave the plot' },
];

/** Gives the focus to the first plot on screen after it, or with -1 to the last before it. */
export function focusNextPlot(step: 1 | -1): void {
  const isShown = (element: Element) => element.checkVisibility();
  const within = [...document.querySelectorAll('[data-enlarged]')].find(isShown) ?? document;
  const plots = [...within.querySelectorAll<HTMLElement>('[role=img][tabindex]')].filter(isShown);
  if (step < 0) plots.reverse();
  const side = step > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
  const next = plots.find((plot) => (document.activeElement?.compareDocumentPosition(plot) ?? 0) & side);
  (next ?? plots[0])?.focus();
}
