import { type KeyboardEvent, type MouseEvent, type ReactNode, useState } from 'react';
import { keyName } from '../workspace/shortcuts';
import styles from './plots.module.css';

/** CSS pixels from a plot's top left. */
export type Pixel = readonly [x: number, y: number];

/** What a plot can do beyond being pointed at and clicked. */
export interface PlotMoves {
  readonly zoom?: (about: Pixel, factor: number) => void;
  readonly pan?: (towards: Pixel) => void;
  readonly showAll?: () => void;
  readonly select?: (corner: Pixel, opposite: Pixel) => void;
}

interface PlotFrameProps {
  readonly label: string;
  /** Without them it is only a picture, and takes no focus. */
  readonly moves: PlotMoves | undefined;
  /** Holds the canvas. */
  readonly children: ReactNode;
}

const CURSOR_STEP_PX = 10;
const ZOOM_FACTOR = 1.5;
const DIRECTIONS: Record<string, Pixel> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The cursor acts through the pointer's events, so that readouts, tooltips, legends and picking need no second path. */
function actAsPointer(frame: Element, [x, y]: Pixel, types: readonly string[], shiftKey = false): void {
  const { left, top } = frame.getBoundingClientRect();
  const where = { clientX: left + x, clientY: top + y, shiftKey, bubbles: true, cancelable: true };
  for (const type of types) frame.querySelector('canvas')?.dispatchEvent(new window.MouseEvent(type, where));
}

/** After a click on a plot, the arrows should go on being the view's shortcuts. */
function refuseFocus(event: MouseEvent): void {
  if (!event.isTrusted) return;
  event.preventDefault();
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
}

function moved(
  { clientWidth, clientHeight }: Element,
  [x, y]: Pixel,
  [dx, dy]: Pixel,
  stepPx: number,
): Pixel {
  const within = (at: number, length: number) => Math.max(0, Math.min(length - 1, at));
  return [within(x + dx * stepPx, clientWidth), within(y + dy * stepPx, clientHeight)];
}

function Marks({ cursor: [x, y], corner }: { readonly cursor: Pixel; readonly corner: Pixel | undefined }) {
  const box = corner && {
    left: Math.min(x, corner[0]),
    top: Math.min(y, corner[1]),
    width: Math.abs(x - corner[0]),
    height: Math.abs(y - corner[1]),
  };
  return (
    <div className={styles.marks}>
      {box && <div className={styles.box} style={box} />}
      <div className={styles.cursor} style={{ left: x, top: y }} />
      <small className={styles.hint}>{box ? 'B ends the box' : '? lists the keys'} · Esc leaves</small>
    </div>
  );
}

/** Fills its parent. While it has the focus, a cursor does by keys what the pointer does: see `PLOT_KEYS`. */
export function PlotFrame({ label, moves, children }: PlotFrameProps) {
  const [cursor, setCursor] = useState<Pixel>();
  const [corner, setCorner] = useState<Pixel>();

  function place(frame: Element, pixel: Pixel) {
    setCursor(pixel);
    actAsPointer(frame, pixel, ['mousemove']);
  }

  function leave(frame: Element) {
    setCursor(undefined);
    setCorner(undefined);
    actAsPointer(frame, [0, 0], ['mouseout']);
  }

  function actionOf(event: KeyboardEvent<HTMLElement>, at: Pixel): (() => void) | undefined {
    const { currentTarget: frame, shiftKey, altKey } = event;
    const thenRead = (change: () => void) => () => {
      change();
      place(frame, at);
    };
    const direction = DIRECTIONS[event.key];
    if (direction && shiftKey) return thenRead(() => moves?.pan?.(direction));
    if (direction) return () => place(frame, moved(frame, at, direction, altKey ? 1 : CURSOR_STEP_PX));
    const zoom = (factor: number) => thenRead(() => moves?.zoom?.(at, factor));
    const click = () => actAsPointer(frame, at, ['mousedown', 'mouseup', 'click'], shiftKey);
    const box = () => {
      if (corner) moves?.select?.(corner, at);
      setCorner(corner ? undefined : at);
    };
    const actions: Record<string, (() => void) | undefined> = {
      '+': zoom(ZOOM_FACTOR),
      '=': zoom(ZOOM_FACTOR),
      '-': zoom(1 / ZOOM_FACTOR),
      Backspace: thenRead(() => moves?.showAll?.()),
      Enter: corner ? box : click,
      'Shift+Enter': click,
      b: moves?.select && box,
      Escape: () => (corner ? setCorner(undefined) : frame.blur()),
    };
    return actions[keyName(event)];
  }

  function onKeyDown(event: KeyboardEvent<HTMLElement>) {
    const action = cursor && actionOf(event, cursor);
    if (!action) return;
    event.preventDefault();
    action();
  }

  return (
    <div
      className={styles.plot}
      role="img"
      aria-label={label}
      tabIndex={moves && 0}
      onMouseDown={refuseFocus}
      onFocus={({ currentTarget: frame }) => place(frame, [frame.clientWidth >> 1, frame.clientHeight >> 1])}
      onBlur={({ currentTarget }) => leave(currentTarget)}
      onKeyDown={onKeyDown}
    >
      {children}
      {cursor && <Marks cursor={cursor} corner={corner} />}
    </div>
  );
}
