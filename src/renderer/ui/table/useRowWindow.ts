import { type RefObject, useEffect, useEffectEvent, useState } from 'react';
import { useSize } from '../useSize';

export const ROW_PX = 24;
/** Browsers cap an element's height, so a longer table scrolls more than a pixel per pixel. */
const TALLEST_PX = 8_000_000;

/** Which rows are in view, keeping the `revealed` one among them when it changes. */
export function useRowWindow(scroller: RefObject<HTMLElement | null>, rowCount: number, revealed: number) {
  const viewPx = Math.max(ROW_PX, (useSize(scroller)?.height ?? 0) - ROW_PX);
  const [scrollPx, setScrollPx] = useState(0);
  const heightPx = Math.min(rowCount * ROW_PX, TALLEST_PX);
  const stretch = heightPx < TALLEST_PX ? 1 : (rowCount * ROW_PX - viewPx) / (heightPx - viewPx);
  const clampedPx = Math.max(0, Math.min(scrollPx, heightPx - viewPx));
  const topPx = clampedPx * stretch;
  const first = Math.floor(topPx / ROW_PX);

  const reveal = useEffectEvent(() => {
    const rowPx = revealed * ROW_PX;
    if (revealed < 0 || viewPx <= ROW_PX) return;
    if (rowPx < topPx) scroller.current?.scrollTo({ top: Math.floor(rowPx / stretch) });
    else if (rowPx + ROW_PX > topPx + viewPx)
      scroller.current?.scrollTo({ top: Math.ceil((rowPx + ROW_PX - viewPx) / stretch) });
  });
  useEffect(() => reveal(), [revealed, viewPx]);

  return {
    first,
    end: Math.min(rowCount, Math.ceil((topPx + viewPx) / ROW_PX) + 1),
    pageRows: Math.floor(viewPx / ROW_PX),
    heightPx,
    /** Where the first row in view lies within the scrolled body. */
    offsetPx: clampedPx - (topPx - first * ROW_PX),
    onScroll: () => setScrollPx(scroller.current!.scrollTop),
  };
}
