import type { ScatterSeriesOption } from 'echarts';
import type { Direction } from '@/api/events/types';
import type { PointingResult, SkyGrid } from '@/api/pointing/types';
import { differenceDeg, wrapDeg } from '@/science/geometry/vectors';
import { doubtOf } from './standing';

/** Marks lie on the map's own colours, which are the same in both themes. */
const INK = { light: '#ffffff', dark: '#10141c', red: '#ff4d5e', yellow: '#ffd43b' };
/** Sets a light mark off from the white middle of a diverging map. */
const HALO = { shadowColor: INK.dark, shadowBlur: 2 };
const CROSS = 'path://M-1 -15h2v7h-2zM-1 8h2v7h-2zM-15 -1h7v2h-7zM8 -1h7v2h-7z';

/** Each has a shape and a word of its own, so that colour is not the only cue. */
const LOOKS = {
  peak: { symbol: CROSS, size: 30, colour: INK.red, isFilled: true, side: 'top' },
  known: { symbol: 'circle', size: 21, colour: INK.light, isFilled: false, side: 'bottom' },
  next: { symbol: 'rect', size: 10, colour: INK.light, isFilled: false, side: 'right' },
  picked: { symbol: 'diamond', size: 15, colour: INK.red, isFilled: false, side: 'left' },
  sun: { symbol: 'circle', size: 10, colour: INK.yellow, isFilled: true, side: 'top' },
} as const;

export interface SkyMark {
  readonly kind: keyof typeof LOOKS;
  readonly direction: Direction;
  readonly text: string;
}

export function directionFound({ phi, theta }: Pick<PointingResult, 'phi' | 'theta'>): Direction | null {
  return phi === null || theta === null ? null : { phiDeg: phi, thetaDeg: theta };
}

/** The peak, the known source and the next peaks of a result. */
export function resultMarks(
  result: Pick<PointingResult, 'phi' | 'theta' | 'truth' | 'nextPeaks' | 'ambiguous' | 'warnings'>,
): SkyMark[] {
  const found = directionFound(result);
  const marks: SkyMark[] = result.truth ? [{ kind: 'known', direction: result.truth, text: 'known' }] : [];
  if (!found) return marks;
  const next = result.nextPeaks.map(({ phi, theta }, at): SkyMark => ({
    kind: 'next',
    direction: { phiDeg: phi, thetaDeg: theta },
    text: at === 0 && result.ambiguous ? '2, as good' : String(at + 2),
  }));
  return [...next, ...marks, { kind: 'peak', direction: found, text: doubtOf(result) ?? 'peak' }];
}

/** An azimuth on the axis of a grid, which may run on past 360. */
function phiOnGrid(phiDeg: number, grid: SkyGrid): number {
  const middleDeg = (grid.phiDeg[0]! + grid.phiDeg.at(-1)!) / 2;
  return middleDeg - 180 + wrapDeg(phiDeg - middleDeg + 180);
}

/** A next peak is left unmarked where it would lie under the mark of a higher one. */
function uncrowded(marks: readonly SkyMark[], { phiDeg }: SkyGrid): SkyMark[] {
  const roomDeg = (phiDeg.at(-1)! - phiDeg[0]!) / 20;
  const crowds = (a: SkyMark, b: SkyMark) =>
    Math.hypot(
      differenceDeg(a.direction.phiDeg, b.direction.phiDeg),
      a.direction.thetaDeg - b.direction.thetaDeg,
    ) < roomDeg;
  const isHigher = (other: SkyMark, index: number, than: number) =>
    other.kind === 'peak' || (other.kind === 'next' && index < than);
  return marks.filter(
    (mark, at) =>
      mark.kind !== 'next' ||
      !marks.some((other, index) => isHigher(other, index, at) && crowds(mark, other)),
  );
}

export function markSeries(marks: readonly SkyMark[], grid: SkyGrid): ScatterSeriesOption {
  return {
    type: 'scatter',
    silent: true,
    z: 5,
    data: uncrowded(marks, grid).map(({ kind, direction, text }) => {
      const { symbol, size, colour, isFilled, side } = LOOKS[kind];
      return {
        value: [phiOnGrid(direction.phiDeg, grid), direction.thetaDeg],
        symbol,
        symbolSize: size,
        itemStyle: isFilled
          ? { color: colour, borderColor: INK.dark, borderWidth: 0.5, opacity: 1 }
          : { color: 'transparent', borderColor: colour, borderWidth: 1.4, opacity: 1, ...HALO },
        label: {
          show: true,
          position: side,
          distance: kind === 'known' ? 6 : 2,
          formatter: text,
          fontSize: 10,
          color: INK.light,
          textBorderColor: INK.dark,
          textBorderWidth: 2,
        },
      };
    }),
  };
}

/** One standard deviation each way, as an ellipse about a direction. */
export function errorEllipse(result: PointingResult, grid: SkyGrid) {
  const { phi, theta, phiError, thetaError } = result;
  if (phi === null || theta === null || phiError === null || thetaError === null) return [];
  const data = Array.from({ length: 33 }, (_, at) => {
    const angle = (2 * Math.PI * at) / 32;
    return [phiOnGrid(phi, grid) + phiError * Math.cos(angle), theta + thetaError * Math.sin(angle)];
  });
  return [{ type: 'line' as const, silent: true, z: 4, data, lineStyle: { color: INK.dark, width: 1.2 } }];
}
